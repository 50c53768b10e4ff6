import math

from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import HoldingSkill
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Order, PointHold, StationKeep


class KeepStation(HoldingSkill):
    """Holds a place. With no heading the boat lies head to the weather."""

    at = Input(Point, "where; left out, wherever the boat stops", default=None)
    heading_deg = Input(float, "the heading to hold", default=None)

    def order(self) -> Order:
        if self.heading_deg is None:
            return StationKeep() if self.at is None else PointHold(self.at)
        place = self.at or self.world.motion.point
        return StationKeep(place.facing(math.radians(self.heading_deg)))
