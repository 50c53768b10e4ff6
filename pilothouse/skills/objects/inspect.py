import math

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.looking.labels import next_to_inspect
from pilothouse.skills.looking.looked import note_look
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.orders import Progress, StandOff


class Inspect(Skill):
    """Goes toward an object until a camera has had a close look, as colours mislead from afar.

    It then succeeds, even if it could not get there. The object may change while it runs.
    """

    target = Input(MappedObject, "the object", name="object")
    seconds = Input(float, "how long to wait there, at the most", default=4.0)

    def initialise(self) -> None:
        self._id: int | None = None

    def update(self) -> Status:
        world, target = self.world, self.world.objects.get(self.target.id)
        if not (target and next_to_inspect([target], world, self.task.notes)):
            return Status.SUCCESS
        if target.id != self._id:
            self._id, self._arrived_at = target.id, math.inf
            self._handle = self.command(StandOff(target.point, world.look_distance))
        if self._handle.progress is Progress.ARRIVED:
            self._arrived_at = min(self._arrived_at, self.clock.now())
        waited = self.clock.now() - self._arrived_at >= self.seconds
        if waited or self._handle.progress is Progress.FAILED:
            note_look(self.task, target.point, None)
        # Even then, so that a check before it can offer another object.
        return Status.RUNNING
