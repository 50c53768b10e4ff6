import math

from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import OrderSkill
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Crab, Order


class CrabTo(OrderSkill):
    """Goes to a place with the heading held. Fails on a boat that cannot move sideways."""

    to = Input(Point, "where, as north;east")
    heading_deg = Input(float, "the heading to hold")
    speed = Input(float, "metres a second", default=None)

    def order(self) -> Order:
        return Crab(self.to, math.radians(self.heading_deg), self.speed)
