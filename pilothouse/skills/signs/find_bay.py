import math

from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.looking.looked import has_looked
from pilothouse.skills.signs.bays import outside, placard_of, usable_bays
from pilothouse.skills.signs.choosing import BySymbol
from pilothouse.world.findings import Bay
from pilothouse.world.geometry import Point


class FindBay(BySymbol):
    """Succeeds, giving the nearest, if the map shows a bay that the boat fits and that matches."""

    unvisited = Input(bool, "leave out those that the task has looked into", default=False)
    bay = Output(Bay, "the bay")
    sign = Output(Point, "its placard, or else the middle of its far end")
    mouth = Output(Point, "the middle of its opening")
    front = Output(Point, "a place in front of it, with room to turn")
    bearing_deg = Output(float, "the way out of it")

    def wants(self, thing: Bay) -> bool:
        return not (self.unvisited and has_looked(self.task.notes, thing.mouth.point))

    def update(self) -> Status:
        world = self.world
        if (bay := self.pick([(e, placard_of(e, world)) for e in usable_bays(world)])) is None:
            return self.none_suits("bay")
        placard = placard_of(bay, world)
        self.bay, self.mouth, self.front = bay, bay.mouth.point, outside(bay, world)
        self.sign = placard.point if placard else bay.head
        self.bearing_deg = math.degrees(bay.mouth.heading + math.pi)
        return Status.SUCCESS
