from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import HoldingSkill, radians
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Order, StandOff


class StandOffFrom(HoldingSkill):
    """Faces a target from a distance."""

    target = Input(Point, "what to face")
    distance = Input(float, "metres from it to the middle of the boat")
    bearing_deg = Input(float, "from the target to the boat; left out, the near side", default=None)

    def order(self) -> Order:
        return StandOff(self.target, self.distance, radians(self.bearing_deg))
