import math

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.signs.bays import located
from pilothouse.world.findings import Bay
from pilothouse.world.geometry import Pose
from pilothouse.world.orders import Dock

# From the boat's middle to the far end, in hull lengths.
_OFF_THE_END = 0.8


class DockInBay(Skill):
    """Goes into a bay and stays for a time, following the map's word on the bay as it nears."""

    bay = Input(Bay, "the bay")
    seconds = Input(float, "how long to stay; -1 is until halted", default=0.0)

    def initialise(self) -> None:
        self._bay = self.bay
        self._ordered: Pose | None = None
        self._arrived_at = math.inf

    def update(self) -> Status:
        world, length = self.world, self.world.vehicle.length
        self._bay = bay = located(self._bay, world)
        berth = bay.head.moved(bay.mouth.heading, -max(_OFF_THE_END * length, bay.length / 2))
        outside = bay.mouth.to_body(world.motion.point)[0] < -length
        play = (bay.width - world.vehicle.beam) / 2
        if self._ordered is None or (outside and _astray(self._ordered, bay) > play / 5):
            self._ordered = berth.facing(bay.mouth.heading)
            self.command(Dock(self._ordered, bay.mouth.point.distance_to(berth) + 2 * length))
        if (status := self.order_status()) is not Status.SUCCESS:
            return status
        if abs(self._ordered.to_body(world.motion.point)[0]) > bay.length / 4:
            self._arrived_at = math.inf
            return Status.RUNNING
        self._arrived_at = min(self._arrived_at, self.clock.now())
        return (
            Status.SUCCESS
            if 0 <= self.seconds <= self.clock.now() - self._arrived_at
            else Status.RUNNING
        )


def _astray(berth: Pose, bay: Bay) -> float:
    """How far the line into a berth lies from the bay's middle, at its worse end."""
    return max(abs(berth.to_body(end)[1]) for end in (bay.mouth.point, bay.head))
