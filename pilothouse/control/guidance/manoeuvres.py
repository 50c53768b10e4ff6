"""Orders with a set shape: the boat goes to where the shape begins, then sails it."""

import math
from abc import abstractmethod

import numpy as np

from pilothouse.control.clearance import hull_discs, hull_gaps
from pilothouse.control.guidance.base import Bridge, Guidance, Intent
from pilothouse.control.guidance.following import Follower
from pilothouse.control.guidance.holding import Stopper, hold
from pilothouse.control.guidance.passage import Approach
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import fixed_obstacles
from pilothouse.control.planning.search import AHEAD
from pilothouse.control.planning.trajectory import Leg, Trajectory
from pilothouse.world.beliefs import World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point, wrap
from pilothouse.world.orders import Circle, Dock, Handle, Progress, Waypoint

_BERTH_MARGIN_SHARE = 0.3


class _Manoeuvre(Guidance):
    def __init__(self, handle: Handle, bridge: Bridge) -> None:
        super().__init__(handle, bridge)
        self._approach: Approach | None = None
        self._follower: Follower | None = None
        self._stopper = Stopper(bridge.tracker)

    def interrupted(self) -> None:
        self._approach = self._follower = None
        self._stopper = Stopper(self.bridge.tracker)

    @abstractmethod
    def step(self, world: World, dt: float) -> Intent: ...

    def _follow(
        self, world: World, poses: Floats, limits: Limits, speed: float, stop: bool
    ) -> str | None:
        """Starts down these poses, or names what is in their way."""
        obstacles = fixed_obstacles(world)
        gaps = hull_gaps(obstacles.capsules, hull_discs(limits.length, limits.beam), poses)
        if gaps.min() < limits.least_margin:
            return obstacles.nearest_name(Point(*poses[gaps.argmin(), :2]))
        trajectory = Trajectory([Leg(AHEAD, poses, gaps)], limits, speed, world.motion.surge, stop)
        self._follower = Follower(trajectory, self.bridge.tracker)
        return None


class Docking(_Manoeuvre):
    def __init__(self, handle: Handle, bridge: Bridge, order: Dock) -> None:
        super().__init__(handle, bridge)
        self._berth = order.at
        self._run_in = order.run_in or bridge.limits.length * (2 if bridge.limits.can_sway else 3)

    def step(self, world: World, dt: float) -> Intent:
        wide, berth = self.bridge.limits, self._berth
        limits = wide._replace(least_margin=_BERTH_MARGIN_SHARE * wide.least_margin)
        if self.handle.progress is Progress.FAILED:
            return self._stopper.step(world, limits)
        ahead, aside = berth.to_body(world.motion.point)
        if self._follower is None:
            lined_up = (
                abs(aside) < max(limits.beam / 4, -ahead / 12)
                and abs(wrap(berth.heading - world.motion.heading)) < 0.3
                and abs(world.motion.yaw_rate) < limits.yaw_rate / 3
            )
            if not (lined_up and -1.1 * self._run_in < ahead < limits.length / 4):
                return self._line_up(world, dt)
            steps = np.linspace(min(ahead, -0.05), 0.0, 24)
            poses = np.array([(*berth.to_world(step), berth.heading) for step in steps])
            if blocker := self._follow(world, poses, limits, 0.35 * limits.cruise_speed, stop=True):
                self.report(Progress.FAILED, f"{blocker} is in the way of the berth")
        if self._follower is None:
            return self._stopper.step(world, limits)
        if not self._follower.finished:
            if self._follower.trouble(
                world, limits._replace(margin=limits.least_margin + limits.beam / 2)
            ):
                self.interrupted()
                return self._stopper.step(world, limits)
            return self._follower.step(world, dt, limits)
        if abs(ahead) < limits.length / 10:
            self.report(Progress.ARRIVED)
        intent = hold(self.bridge.tracker, world, berth.point, berth.heading, limits)
        # There is no room to weathervane in a berth.
        return intent._replace(setpoint=intent.setpoint._replace(heading=berth.heading))

    def _line_up(self, world: World, dt: float) -> Intent:
        if self._approach is None or self._approach.arrived:
            berth, limits = self._berth, self.bridge.limits
            mark = berth.to_world(-self._run_in).facing(berth.heading)
            order = Waypoint(mark.point, berth.heading)
            if not limits.can_sway:
                # A narrow line brings it in on the axis, with way on so that the wind cannot
                # take it off again.
                line = Line(mark.to_world(0, -limits.beam / 2), mark.to_world(0, limits.beam / 2))
                onward = mark.point.moved(berth.heading, limits.length)
                order = Waypoint(onward, stop=False, through=(line,))
            self.handle.lines_crossed = 0
            self._approach = Approach(self.handle, self.bridge, order)
        return self._approach.step(world, dt)


class Circling(_Manoeuvre):
    """Sails the arc where it is clear, and lets the planner get round whatever is on it."""

    def __init__(self, handle: Handle, bridge: Bridge, order: Circle) -> None:
        super().__init__(handle, bridge)
        self._order = order
        self._way = 1.0 if order.clockwise else -1.0
        self._swept = 0.0
        self._bearing: float | None = None

    def step(self, world: World, dt: float) -> Intent:
        order, limits, here = self._order, self.bridge.limits, world.motion.point
        bearing = order.centre.bearing_to(here)
        off_circle = abs(order.centre.distance_to(here) - order.radius)
        if self._bearing is not None:
            self._swept += self._way * wrap(bearing - self._bearing)
        if self._bearing is not None or off_circle < limits.margin / 2:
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
            self._choose(world, bearing, off_circle)
        if self._follower:
            return self._follower.step(world, dt, limits)
        return (
            self._approach.step(world, dt) if self._approach else self._stopper.step(world, limits)
        )

    def _choose(self, world: World, bearing: float, off_circle: float) -> None:
        order, limits, way = self._order, self.bridge.limits, self._way
        speed = order.speed or limits.cruise_speed
        along = abs(wrap(bearing + way * math.pi / 2 - world.motion.heading)) < 1.0
        if along and off_circle < limits.margin / 2:
            angles = bearing + way * np.linspace(0, math.pi / 2, 16)
            poses = np.array(
                [(*order.centre.moved(a, order.radius), a + way * math.pi / 2) for a in angles]
            )
            roomy = limits._replace(least_margin=1.5 * limits.least_margin)
            if self._follow(world, poses, roomy, speed, stop=False) is None:
                return
        # A line out from the centre makes the planner go round the right way.
        spoke = bearing + way * math.pi / 3
        ends = (order.centre.moved(spoke, 2 * order.radius), order.centre)
        line = Line(*ends) if order.clockwise else Line(*ends[::-1])
        beyond = order.centre.moved(spoke + way * math.pi / 4, order.radius)
        self.handle.lines_crossed = 0
        leg = Waypoint(beyond, speed=speed, tolerance=order.radius / 2, stop=False, through=(line,))
        self._approach = Approach(self.handle, self.bridge, leg)
