"""Stays in one place."""

from pilothouse.control.guidance.base import Intent, straight_future
from pilothouse.control.limits import Limits
from pilothouse.control.pid import Setpoint
from pilothouse.control.tracking import Tracker
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point, wrap


def hold(
    tracker: Tracker, world: World, at: Point, heading: float | None, limits: Limits
) -> Intent:
    motion = world.motion
    setpoint = tracker.hold(at, heading, world)
    turn = wrap((setpoint.heading or 0.0) - motion.heading)
    seconds = max(motion.point.distance_to(at) / limits.reverse_speed, abs(turn) / limits.yaw_rate)
    return Intent(setpoint, straight_future(motion, at, motion.heading + turn, 1 + seconds), limits)


class Stopper:
    """Brakes in a straight line, then holds wherever the boat came to rest."""

    def __init__(self, tracker: Tracker) -> None:
        self._tracker = tracker
        self._heading: float | None = None
        self.place: Point | None = None

    def step(self, world: World, limits: Limits) -> Intent:
        motion = world.motion
        if self._heading is None:
            self._heading = motion.heading
        # Chased off its place, the boat settles for where it is now.
        if self.place is not None and motion.point.distance_to(self.place) > 2 * limits.length:
            self.place = None
        if self.place is None and abs(motion.surge) < limits.cruise_speed / 8:
            self.place = motion.point
        if self.place is not None:
            return hold(self._tracker, world, self.place, self._heading, limits)
        seconds = abs(motion.surge) / (1.5 * limits.braking)
        rest = motion.pose.to_world(motion.surge * seconds / 2)
        setpoint = Setpoint(0.0, 0.0 if limits.can_sway else None, self._heading)
        return Intent(setpoint, straight_future(motion, rest, motion.heading, seconds), limits)
