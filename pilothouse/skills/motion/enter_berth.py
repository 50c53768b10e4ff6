import math

from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import HoldingSkill
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Dock, Order


class EnterBerth(HoldingSkill):
    """Lines up on a berth and goes straight in, with narrow margins."""

    at = Input(Point, "where the middle of the boat ends up")
    heading_deg = Input(float, "the heading into the berth")
    run_in = Input(float, "metres of straight approach; left out, two hull lengths", default=None)

    def order(self) -> Order:
        return Dock(self.at.facing(math.radians(self.heading_deg)), self.run_in)
