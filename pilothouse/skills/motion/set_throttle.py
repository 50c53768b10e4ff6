from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import HoldingSkill
from pilothouse.world.orders import Order, Throttle


class SetThrottle(HoldingSkill):
    """Applies open-loop effort, for trials in open water. Nothing is avoided but the fence."""

    surge = Input(float, "share of full effort ahead, from -1 to 1", default=0.0)
    sway = Input(float, "share of full effort to starboard", default=0.0)
    yaw = Input(float, "share of full effort in turning to starboard", default=0.0)

    def order(self) -> Order:
        return Throttle(self.surge, self.sway, self.yaw)
