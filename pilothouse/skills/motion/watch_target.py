from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import HoldingSkill
from pilothouse.world.geometry import Point
from pilothouse.world.orders import KeepInView, Order


class WatchTarget(HoldingSkill):
    """Holds a place, turned so that a camera points at a target."""

    target = Input(Point, "what to look at")
    at = Input(Point, "where to look from; left out, here", default=None)
    camera = Input(str, "its name in the boat file; left out, the first", default=None)

    def order(self) -> Order:
        camera = self.camera and self.camera.lower()
        return KeepInView(self.target, self.at or self.world.motion.point, camera)
