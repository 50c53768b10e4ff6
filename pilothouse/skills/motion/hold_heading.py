import math

from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import HoldingSkill
from pilothouse.world.orders import HeadingHold, Order


class HoldHeading(HoldingSkill):
    """Turns to a heading and keeps it, at a speed."""

    heading_deg = Input(float, "the heading")
    speed = Input(float, "metres a second; negative is astern", default=0.0)

    def order(self) -> Order:
        return HeadingHold(math.radians(self.heading_deg), self.speed)
