"""Goes round a place: on the circle if that is clear, and otherwise by a planned loop."""

import math
from typing import NamedTuple

import numpy as np

from pilothouse.control.clearance import hull_discs, hull_gaps
from pilothouse.control.guidance.base import GuidanceContext, Intent
from pilothouse.control.guidance.manoeuvre import Manoeuvre
from pilothouse.control.guidance.passage import Approach
from pilothouse.control.obstacles import fixed_obstacles
from pilothouse.world.beliefs import World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point, wrap
from pilothouse.world.orders import Circle, Handle, Progress, Waypoint

# The circle itself is sailed only where it has this many least margins of room.
_ROOMY = 1.5
# A loop may reach this many radii from the place.
_FURTHEST = 2.0
_MOST_BACKSLIDING = math.radians(35)
# At speed the hull skids round with its bow up to this far inward, and so its stern outward.
_SKID = math.radians(35)
# A loop crosses spokes that are this far apart, and is planned this far ahead.
_SPOKES_APART, _MOST_SWEEP = math.radians(60), 1.3 * math.tau


class Ring(NamedTuple):
    centre: Point
    radius: float
    way: float

    def poses(self, bearing: float = 0.0, sweep: float = math.tau) -> Floats:
        angles = bearing + self.way * np.linspace(0, sweep, 1 + round(8 * sweep))
        places = self.centre + self.radius * np.column_stack([np.cos(angles), np.sin(angles)])
        return np.column_stack([places, angles + self.way * math.pi / 2])

    def room(self, capsules: Floats, discs: Floats) -> float:
        """The least gap to the hull, skidding or not."""
        poses = self.poses()
        skidding = np.add(poses, (0.0, 0.0, self.way * _SKID))
        return float(hull_gaps(capsules, discs, np.vstack([poses, skidding])).min())

    def gap_to(self, point: Point) -> float:
        return abs(self.centre.distance_to(point) - self.radius)


class Circling(Manoeuvre):
    def __init__(self, handle: Handle, context: GuidanceContext, order: Circle) -> None:
        super().__init__(handle, context)
        self._order = order
        self._ring = Ring(order.centre, order.radius, 1 if order.clockwise else -1)
        self._swept = self._most_swept = 0.0
        self._bearing: float | None = None
        self._looping = False

    def step(self, world: World, dt: float) -> Intent:
        order, limits, here = self._order, self.context.limits, world.motion.point
        bearing = order.centre.bearing_to(here)
        if self._bearing is not None:
            self._swept = max(0.0, self._swept + self._ring.way * wrap(bearing - self._bearing))
            self._most_swept = max(self._most_swept, self._swept)
        strayed = order.centre.distance_to(here) > (order.within or math.inf) - limits.least_margin
        if strayed or self._swept < self._most_swept - _MOST_BACKSLIDING:
            if self._most_swept > _MOST_BACKSLIDING:
                self.interrupted()
            self._bearing, self._swept, self._most_swept = None, 0.0, 0.0
        elif self._bearing is not None or self._has_begun(here):
            self._bearing = bearing
        if self._swept >= order.turns * math.tau:
            self.report(Progress.ARRIVED)
        if self.handle.progress is not Progress.UNDER_WAY:
            return self._stopper.step(world, limits)
        if self._follower and (self._follower.finished or self._follower.trouble(world, limits)):
            self._follower = None
        if self._approach and self._approach.arrived:
            self._approach = None
        if not (self._follower or self._approach):
            self._choose(world)
        if self._follower:
            return self._follower.step(world, dt, limits)
        return (
            self._approach.step(world, dt) if self._approach else self._stopper.step(world, limits)
        )

    def _has_begun(self, here: Point) -> bool:
        if self._looping:
            return self._ring.centre.distance_to(here) < self._reach
        return self._ring.gap_to(here) < self.context.limits.margin / 2

    @property
    def _reach(self) -> float:
        within = (self._order.within or math.inf) - self.context.limits.least_margin
        return min(within, _FURTHEST * self._ring.radius)

    def _choose(self, world: World) -> None:
        limits, motion, ring = self.context.limits, world.motion, self._ring
        capsules, discs = fixed_obstacles(world).capsules, hull_discs(limits.length, limits.beam)
        speed = self._order.speed or limits.cruise_speed
        roomy = limits._replace(least_margin=_ROOMY * limits.least_margin)
        bearing = ring.centre.bearing_to(motion.point)
        along = abs(wrap(bearing + ring.way * math.pi / 2 - motion.heading)) < 1.0
        self._looping = ring.room(capsules, discs) < 2 * limits.least_margin
        if along and not self._looping and ring.gap_to(motion.point) < limits.margin / 2:
            arc = ring.poses(bearing, math.pi / 2)
            if self._follow(world, arc, roomy, speed, stop=False) is None:
                return
        # Lines out from the centre make the planner go round the right way. The first is where a
        # tangent meets the circle.
        distance = max(ring.radius, ring.centre.distance_to(motion.point))
        first = max(math.pi / 4, math.acos(ring.radius / distance))
        left = min(_MOST_SWEEP, self._order.turns * math.tau - self._swept) * self._looping
        turns = np.arange(first, max(left, first) + 1e-6, _SPOKES_APART)
        spokes = (bearing + ring.way * turns).tolist()
        last = bearing + ring.way * max(left, turns[-1] + math.pi / 4)
        onward = ring.poses(last, math.pi / 3)
        room = np.minimum(limits.margin / 2, hull_gaps(capsules, discs, onward))
        span = (self._reach, 0.0) if self._looping else (1.7 * ring.radius, 0.3 * ring.radius)
        ends = span[:: round(ring.way)]
        leg = Waypoint(
            Point(*onward[room.argmax(), :2].tolist()),
            speed=speed,
            tolerance=0.6 * ring.radius,
            stop=False,
            through=tuple(Line(*(ring.centre.moved(at, end) for end in ends)) for at in spokes),
        )
        self.handle.lines_crossed = 0
        self._approach = Approach(self.handle, self.context, leg)
