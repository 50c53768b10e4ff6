import math

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.signs.bays import located
from pilothouse.world.findings import Bay
from pilothouse.world.orders import Dock

# From the boat's middle to the far end, in hull lengths. Any deeper, and a boat that lost a
# thruster could not back out before the weather set it on a wall.
_OFF_THE_END = 0.9
# As a share of the bay's width.
_OFF_THE_MIDDLE = 0.15


class DockInBay(Skill):
    """Goes into a bay and stays for a time, following the map's word on the bay as it nears.

    The time counts only while the boat is in the middle of the bay as the LiDAR now sees it. The
    bay may change while it runs.
    """

    bay = Input(Bay, "the bay")
    seconds = Input(float, "how long to stay; -1 is until halted", default=0.0)

    def initialise(self) -> None:
        self._bay = self._given = self.bay
        self._ordered = False
        self._arrived_at = math.inf

    def update(self) -> Status:
        world, length = self.world, self.world.vehicle.length
        if self.bay.mouth.point.distance_to(self._given.mouth.point) > self.bay.width / 2:
            self.initialise()
        self._given, self._bay = self.bay, located(self._bay, world)
        bay = self._bay
        berth = bay.head.moved(bay.mouth.heading, -max(_OFF_THE_END * length, bay.length / 2))
        if not self._ordered:
            self._ordered = True
            run_in = bay.mouth.point.distance_to(berth) + 2 * length
            self.command(Dock(berth.facing(bay.mouth.heading), run_in))
        if (status := self.order_status()) is not Status.SUCCESS:
            return status
        ahead, aside = berth.facing(bay.mouth.heading).to_body(world.motion.point)
        if abs(ahead) > bay.length / 6 or abs(aside) > _OFF_THE_MIDDLE * bay.width:
            self._arrived_at = math.inf
            return Status.RUNNING
        self._arrived_at = min(self._arrived_at, self.clock.now())
        return (
            Status.SUCCESS
            if 0 <= self.seconds <= self.clock.now() - self._arrived_at
            else Status.RUNNING
        )
