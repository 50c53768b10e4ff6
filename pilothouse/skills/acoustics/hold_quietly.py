from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point, edges
from pilothouse.world.orders import PointHold, Progress, StationKeep, Stop

# It takes about this long to get the thrusters going and stop a drift.
_SECONDS_AHEAD = 4.0


class HoldQuietly(Skill):
    """Stops, and idles the thrusters for as long as the boat may safely drift.

    Near a hazard, or once it has drifted too far, it motors back. Succeeds when the time is up.
    """

    seconds = Input(float, "how long, from when the boat has stopped", default=5.0)
    leash = Input(float, "how far it may drift, in hull lengths", default=1.0)

    def initialise(self) -> None:
        self._place: Point | None = None
        self._handle = self.command(StationKeep())

    def update(self) -> Status:
        world, handle = self.world, self._handle
        if self._place is None:
            if handle.progress is Progress.UNDER_WAY:
                return Status.RUNNING
            self._place, self._since = world.motion.point, self.clock.now()
        strayed = world.motion.point.distance_to(self._place) > self.leash * world.vehicle.length
        may_drift = not strayed and _has_room(world)
        if isinstance(handle.order, Stop):
            if not may_drift:
                self._handle = self.command(PointHold(self._place))
        elif may_drift and handle.progress is Progress.ARRIVED:
            self._handle = self.command(Stop())
        return Status.SUCCESS if self.clock.now() - self._since >= self.seconds else Status.RUNNING


def _has_room(world: World) -> bool:
    here = world.motion.point
    room = world.vehicle.length + _SECONDS_AHEAD * world.motion.speed
    floating = (*world.objects.values(), *world.glimpses)
    walls = (edge for structure in world.structures for edge in edges(structure.outline))
    return (
        world.area.room_at(here) > room
        and all(
            here.distance_to(each.point) - each.radius > room * (1 + each.moving)
            for each in floating
        )
        and all(here.distance_to(wall.nearest_to(here)) > room for wall in walls)
        and not any(zone.distance_to(here) < room for zone in world.area.zones)
    )
