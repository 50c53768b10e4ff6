import math

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.looking.looked import note_look, same_side
from pilothouse.skills.motion.base import radians
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Progress, StandOff


class LookAt(Skill):
    """Faces a target from close by for a time, and notes that the task has looked at it.

    It then succeeds, even if it could not get there. Run it under a node that watches for what is
    sought. The target may change while it runs.
    """

    target = Input(Point, "what to look at")
    distance = Input(float, "metres from it to the middle of the boat")
    bearing_deg = Input(float, "from the target to the boat; left out, the near side", default=None)
    seconds = Input(float, "how long to look", default=5.0)

    def initialise(self) -> None:
        self._order: StandOff | None = None

    def update(self) -> Status:
        order, bearing = self._order, radians(self.bearing_deg)
        if (
            order is None
            or order.target.distance_to(self.target) > self.distance / 4
            or not same_side(order.bearing, bearing)
        ):
            order = self._order = StandOff(self.target, self.distance, bearing)
            self._handle, self._arrived_at = self.command(order), math.inf
        if self._handle.progress is Progress.ARRIVED:
            self._arrived_at = min(self._arrived_at, self.clock.now())
        looked = self.clock.now() - self._arrived_at >= self.seconds
        if looked or self._handle.progress is Progress.FAILED:
            note_look(self.task, self.target, bearing)
            return Status.SUCCESS
        return Status.RUNNING
