from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point


class FindNearestBuoy(Check):
    """Succeeds, giving the nearest to a place, if the map holds any object that stays put."""

    to = Input(Point, "the place")
    found = Output(MappedObject, "the object", name="object")
    place = Output(Point, "where it is")

    def update(self) -> Status:
        moored = [each for each in self.world.objects.values() if not each.moving]
        if not moored:
            return self.fail("no buoy is on the map")
        self.found = buoy = min(moored, key=lambda each: each.point.distance_to(self.to))
        self.place = buoy.point
        return Status.SUCCESS
