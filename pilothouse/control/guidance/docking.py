"""Lines up on a berth, goes straight in, and holds there."""

import math

import numpy as np

from pilothouse.control.clearance import hull_discs
from pilothouse.control.guidance.base import GuidanceContext, Intent
from pilothouse.control.guidance.holding import hold
from pilothouse.control.guidance.manoeuvre import Manoeuvre
from pilothouse.control.guidance.passage import Approach
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import fixed_obstacles, seconds_to_give_up
from pilothouse.control.planning.retreat import room_to_turn
from pilothouse.world.beliefs import World
from pilothouse.world.compiled import Floats
from pilothouse.world.findings import Bay
from pilothouse.world.geometry import Line, Point, Pose, wrap
from pilothouse.world.orders import Dock, Handle, Progress, Waypoint

_BERTH_MARGIN_SHARE = 0.3
# The berth is moved when its bay has shifted by this share of the play beside the hull.
_WORTH_MOVING = 0.12
# A share of that play too, and the metres a second of drift that call for all of it.
_MOST_UP_WEATHER, _STRONG_DRIFT = 0.5, 0.2


class Docking(Manoeuvre):
    def __init__(self, handle: Handle, context: GuidanceContext, order: Dock) -> None:
        super().__init__(handle, context)
        self._berth = order.at
        self._blocked_for = 0.0
        self._in_berth = False
        self._may_swing: bool | None = None
        # The bay that the berth is in, as the map had it when the berth was last moved.
        self._bay: Bay | None = None
        self._run_in = order.run_in or context.limits.length * (2 if context.limits.can_sway else 3)

    def interrupted(self) -> None:
        super().interrupted()
        self._in_berth = False

    def step(self, world: World, dt: float) -> Intent:
        self._follow_the_bay(world)
        limits, berth = self._narrow, self._berth
        if limits.kick and self._room(world) < limits.least_margin + limits.slack:
            mode = world.vehicle.drive_mode
            self.report(Progress.FAILED, f"the berth is too tight for a boat in {mode} mode")
        if self.handle.progress is Progress.FAILED:
            return self._stopper.step(world, limits)
        ahead, aside = berth.to_body(world.motion.point)
        # A boat that is already in the berth holds it, whichever way it lies.
        self._in_berth |= self._approach is None and math.hypot(ahead, aside) < limits.length / 3
        if self._follower is None and not self._in_berth:
            lined_up = (
                abs(aside) < max(limits.beam / 4, -ahead / 12)
                and abs(wrap(berth.heading - world.motion.heading)) < 0.3
                and abs(world.motion.yaw_rate) < limits.yaw_rate / 3
            )
            if not (lined_up and -1.1 * self._run_in < ahead < limits.length / 4):
                return self._line_up(world, dt)
            if blocker := self._follow(world, self._way_in(world), limits, self._speed, stop=True):
                self._blocked_for += dt
                if self._blocked_for > seconds_to_give_up(world):
                    self.report(Progress.FAILED, f"{blocker} is in the way of the berth")
        if self._follower is None and not self._in_berth:
            return self._stopper.step(world, limits)
        if self._follower and not self._follower.finished:
            if self._follower.trouble(
                world, limits._replace(margin=limits.least_margin + limits.beam / 2)
            ):
                self.interrupted()
                return self._stopper.step(world, limits)
            return self._follower.step(world, dt, limits)
        if abs(ahead) < limits.length / 10:
            self.report(Progress.ARRIVED)
        intent = hold(self.context.tracker, world, berth.point, berth.heading, limits)
        intent = intent._replace(may_dodge=math.hypot(ahead, aside) > limits.length)
        if self._may_swing is None:
            self._may_swing = not limits.can_sway and self._room(world) > limits.least_margin
        # Only end on to the weather can a boat that cannot sway keep off the sides.
        if self._may_swing:
            return intent._replace(setpoint=self.context.tracker.hold_tight(berth.point, world))
        return intent._replace(setpoint=intent.setpoint._replace(heading=berth.heading))

    def _follow_the_bay(self, world: World) -> None:
        """A berth in a bay stays in the same part of it, wherever the LiDAR now shows the bay."""
        was, berth = self._bay, self._berth
        now = next((each for each in world.bays if _holds(each, berth.point)), None)
        if now is None or was is None:
            self._bay = was or now
            if now and self.context.limits.can_sway:
                self._berth = self._up_weather(now)
            return
        play = (now.width - self.context.limits.beam) / 2
        astray = max(abs(was.mouth.to_body(end)[1]) for end in (now.mouth.point, now.head))
        if astray > _WORTH_MOVING * play:
            place = now.mouth.to_world(*was.mouth.to_body(berth.point))
            self._berth = place.facing(berth.heading + now.mouth.heading - was.mouth.heading)
            self._bay = now
            if self._follower and not self._follower.finished:
                self._follow(world, self._way_in(world), self._narrow, self._speed, stop=True)

    def _up_weather(self, bay: Bay) -> Pose:
        """If a thruster fails, the boat cannot sway, and is set down all the way out of the bay."""
        berth, play = self._berth, (bay.width - self.context.limits.beam) / 2
        across = Pose(0.0, 0.0, berth.heading).to_body(self.context.tracker.drift)[1]
        share = _MOST_UP_WEATHER * min(1.0, max(-1.0, across / _STRONG_DRIFT))
        return berth.to_world(0.0, -share * min(play, self.context.limits.beam / 3)).facing(
            berth.heading
        )

    @property
    def _narrow(self) -> Limits:
        wide = self.context.limits
        return wide._replace(least_margin=_BERTH_MARGIN_SHARE * wide.least_margin)

    @property
    def _speed(self) -> float:
        return 0.35 * self.context.limits.cruise_speed

    def _way_in(self, world: World) -> Floats:
        berth = self._berth
        steps = np.linspace(min(berth.to_body(world.motion.point)[0], -0.05), 0.0, 24)
        return np.array([(*berth.to_world(step), berth.heading) for step in steps])

    def _room(self, world: World) -> float:
        discs = hull_discs(self.context.limits.length, self.context.limits.beam)
        return room_to_turn(self._berth.point, fixed_obstacles(world).capsules, discs)

    def _line_up(self, world: World, dt: float) -> Intent:
        if self._approach is None or self._approach.arrived:
            berth, limits = self._berth, self.context.limits
            mark = berth.to_world(-self._run_in).facing(berth.heading)
            order = Waypoint(mark.point, berth.heading)
            if not limits.can_sway:
                # A narrow line brings it in on the axis, with way on so that the wind cannot
                # take it off again.
                line = Line(mark.to_world(0, -limits.beam / 2), mark.to_world(0, limits.beam / 2))
                onward = mark.point.moved(berth.heading, limits.length)
                order = Waypoint(onward, stop=False, through=(line,))
            self.handle.lines_crossed = 0
            self._approach = Approach(self.handle, self.context, order)
        return self._approach.step(world, dt)


def _holds(bay: Bay, place: Point) -> bool:
    ahead, aside = bay.mouth.to_body(place)
    return 0 < ahead < bay.length and abs(aside) < bay.width / 2
