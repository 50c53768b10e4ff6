import math

from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import HoldingSkill
from pilothouse.world.orders import Direct, Order


class DriveAt(HoldingSkill):
    """Drives at set body velocities. Avoidance still applies."""

    surge = Input(float, "metres a second ahead", default=0.0)
    sway = Input(float, "metres a second to starboard", default=0.0)
    yaw_rate_deg = Input(float, "degrees a second to starboard", default=0.0)

    def order(self) -> Order:
        return Direct(self.surge, self.sway, math.radians(self.yaw_rate_deg))
