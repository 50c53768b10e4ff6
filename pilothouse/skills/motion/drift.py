from pilothouse.skills.motion.base import HoldingSkill
from pilothouse.world.orders import Order, Stop


class Drift(HoldingSkill):
    """Stops the thrusters, for quiet, and lets the boat drift."""

    def order(self) -> Order:
        return Stop()
