import math

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.world.beliefs import SURELY_THERE, MappedObject
from pilothouse.world.geometry import Point

# Metres that count against an object that may be a ghost.
_FOR_A_GHOST = 5.0


class FindNearestBuoy(Check):
    """Succeeds, giving the nearest to a place, if the map holds any object that stays put."""

    to = Input(Point, "the place")
    within = Input(float, "metres from there; left out, any distance", default=None)
    found = Output(MappedObject, "the object", name="object")
    place = Output(Point, "where it is")

    def update(self) -> Status:
        world, within = self.world, math.inf if self.within is None else self.within
        moored = [
            each
            for each in world.objects.values()
            if not each.moving
            and each.point.distance_to(self.to) <= within
            and world.is_on_course(each)
        ]
        if not moored:
            return self.fail("no buoy is on the map")
        self.found = buoy = min(moored, key=self._cost)
        self.place = buoy.point
        return Status.SUCCESS

    def _cost(self, found: MappedObject) -> float:
        return found.point.distance_to(self.to) + _FOR_A_GHOST * (found.confidence < SURELY_THERE)
