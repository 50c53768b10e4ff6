import shapely

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.world.geometry import Point


class FindSeabedShape(Check):
    """Succeeds if the submarine has made out a shape on the seabed within an area."""

    area = Input(list[Point], "its corners")
    shape = Output(str, "the shape")

    def update(self) -> Status:
        area = shapely.Polygon(self.area).buffer(1.0)
        for place, shape in self.world.seabed.shapes:
            if shapely.contains_xy(area, *place):
                self.shape = shape
                return Status.SUCCESS
        return self.fail("no shape has been made out")
