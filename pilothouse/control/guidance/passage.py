"""Gets the boat to a place: plans, follows, replans, and holds there at the end."""

from concurrent.futures import Future
from dataclasses import replace

import numpy as np

from pilothouse.control.clearance import hull_discs, hull_gaps
from pilothouse.control.guidance.base import Guidance, GuidanceContext, Intent
from pilothouse.control.guidance.following import Follower
from pilothouse.control.guidance.holding import Stopper, hold
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import fixed_obstacles, seconds_to_give_up, why_forbidden
from pilothouse.control.planning.planner import Request
from pilothouse.control.planning.trajectory import Trajectory
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Line, Point, wrap
from pilothouse.world.orders import Handle, Progress, Waypoint

# How long to carry on down an old trajectory while the planner works on a new one.
_CARRY_ON_SECONDS = 1.0
_RETRY_SECONDS = 1.0
_SECONDS_WITHOUT_HEADWAY = 60.0
_HEADING_TOLERANCE = 0.1


class Passage(Guidance):
    def __init__(
        self, handle: Handle, context: GuidanceContext, order: Waypoint, *, crab: bool = False
    ) -> None:
        super().__init__(handle, context)
        self._order = order
        self._held = order.heading if crab else None
        self._follower: Follower | None = None
        if context.sailing and not crab:
            self._follower = Follower(context.sailing[0], context.tracker, context.sailing[1])
        self._stopper = Stopper(context.tracker)
        self._answer: Future[Trajectory] | None = None
        self._asked_at = -_RETRY_SECONDS
        self._needs_plan = True
        self._wary = self._going_round = False
        self._blocked_for = 0.0
        self._holding_at: Point | None = None
        self._was_at: Point | None = None
        self._avoiding: tuple[Line, ...] = ()
        self._closest = (np.inf, 0.0)
        self.arrived = False

    def interrupted(self) -> None:
        self._follower = self._answer = self._holding_at = None
        self._stopper = Stopper(self.context.tracker)
        self._needs_plan = True
        self._closest = (np.inf, 0.0)

    def replan(self) -> None:
        """It keeps to the path that it has until the new one comes."""
        self._needs_plan = self._needs_plan or self._follower is not None

    def step(self, world: World, dt: float) -> Intent:
        limits, here = self.context.limits, world.motion.point
        self._count_lines(here)
        if self._held is not None and not limits.can_sway:
            self.report(Progress.FAILED, f"the boat cannot sway in {world.vehicle.drive_mode} mode")
        if self.handle.progress is Progress.FAILED:
            return self._stopper.step(world, limits)
        self._look_after_plan(world, dt, limits)
        if self._follower and self._follower.finished and not self._needs_plan:
            # If the boat missed a line that the trajectory crossed, it must go round again.
            self._needs_plan = bool(self._lines_left)
            self._holding_at = None if self._needs_plan else self._follower.trajectory.end
            self._follower = None
        if self._follower:
            intent = self._follower.step(world, dt, limits)
            self.context.sailing = (self._follower.trajectory, self._follower.time)
        elif self._holding_at is not None:
            intent = hold(
                self.context.tracker, world, self._holding_at, self._order.heading, limits
            )
        else:
            intent = self._stopper.step(world, limits)
        self._check_arrival(world, dt, limits)
        return intent._replace(channel=self._order.channel)

    @property
    def _lines_left(self) -> tuple[Line, ...]:
        return self._order.through[self.handle.lines_crossed :]

    def _count_lines(self, here: Point) -> None:
        if self._was_at is not None and self._lines_left:
            self.handle.lines_crossed += self._lines_left[0].crossing(self._was_at, here) > 0
        self._was_at = here

    def _look_after_plan(self, world: World, dt: float, limits: Limits) -> None:
        if self._answer is not None and self._answer.done():
            self._take(self._answer, world)
        if self._blocked_for:
            self._blocked_for += dt
        if not self._needs_plan and (trouble := self._trouble(world, limits)):
            self._needs_plan, self.handle.reason = True, f"replanning: {trouble}"
            self._holding_at = None
            self._going_round = bool(self._follower and self._follower.going_round)
            self._wary = self._wary or bool(self._follower and self._follower.stalled)
        due = not self._blocked_for or world.time - self._asked_at >= _RETRY_SECONDS
        if self._needs_plan and self._answer is None and due:
            self._ask(world, limits)
        if self._answer is not None and world.time - self._asked_at > _CARRY_ON_SECONDS:
            self._follower = None

    def _trouble(self, world: World, limits: Limits) -> str | None:
        if self._follower:
            if not self._follower.check_is_due(world):
                return None
            fresh = tuple(line for line in self._lines_to_avoid if not _among(line, self._avoiding))
            return self._follower.trouble(world, limits, fresh)
        place = self._holding_at
        if place is not None and world.motion.point.distance_to(place) > 3 * limits.length:
            return "the boat has been pushed off its station"
        return None

    @property
    def _lines_to_avoid(self) -> tuple[Line, ...]:
        lines = self._order.avoid + self.context.keep_clear
        return tuple(line for line in lines if not _among(line, self._order.through))

    def _ask(self, world: World, limits: Limits) -> None:
        order = self._order
        if order.stop and not self._lines_left and _is_a_short_clear_hop(world, order.to, limits):
            self._holding_at, self._follower, self._needs_plan = order.to, None, False
            return
        speed = min(order.speed or limits.cruise_speed, limits.cruise_speed)
        self._avoiding = self._lines_to_avoid
        request = Request(
            world,
            limits,
            order.to,
            speed,
            tolerance=limits.length / 4 if order.tolerance is None else order.tolerance,
            stop=order.stop,
            final_heading=order.heading,
            through=self._lines_left,
            avoid=self._avoiding,
            wary=self._wary,
            going_round=self._going_round,
            drift=self.context.tracker.drift,
        )
        if self._held is not None:
            slow = min(speed, limits.sway_speed)
            request = replace(request, speed=slow, final_heading=None, held_heading=self._held)
        self._answer, self._asked_at = self.context.planner.ask(request), world.time

    def _take(self, answer: Future[Trajectory], world: World) -> None:
        self._answer = None
        if error := answer.exception():
            self._follower, self.handle.reason = None, f"no path: {error}"
            self._blocked_for = self._blocked_for or 1e-9
            if self._blocked_for >= seconds_to_give_up(world):
                self.report(Progress.FAILED, self.handle.reason)
            return
        self._follower = Follower(answer.result(), self.context.tracker, held=self._held)
        self._needs_plan, self._blocked_for, self.handle.reason = False, 0.0, ""
        self._stopper = Stopper(self.context.tracker)

    def _check_arrival(self, world: World, dt: float, limits: Limits) -> None:
        if self.arrived:
            return
        order, motion = self._order, world.motion
        follower = None if self._needs_plan else self._follower
        end = follower.trajectory.end if follower else self._holding_at
        distance = motion.point.distance_to(order.to if end is None else end)
        if end is not None and not self._lines_left:
            if order.stop:
                turned = order.heading is None or not limits.can_sway
                turned = (
                    turned
                    or abs(wrap((order.heading or 0.0) - motion.heading)) < _HEADING_TOLERANCE
                )
                near = distance < (
                    limits.length / 10 if limits.can_sway else max(limits.length / 2, limits.slack)
                )
                self.arrived = near and turned and motion.speed < limits.cruise_speed / 5
            else:
                near = distance < limits.length / 2 + motion.speed
                self.arrived = near and self._is_well_past_the_lines(motion.point, end)
        if self.arrived:
            self.on_arrival()
            return
        closest, waited = self._closest
        self._closest = (
            (distance, 0.0) if distance < closest - limits.length / 5 else (closest, waited + dt)
        )
        patience = _SECONDS_WITHOUT_HEADWAY + (follower.trajectory.duration if follower else 0.0)
        if waited > patience:
            self.report(Progress.FAILED, f"no headway toward {order.to} in {waited:.0f} s")

    def _is_well_past_the_lines(self, here: Point, end: Point) -> bool:
        """The boat's idea of the line is a little out, so just across may not be across."""
        if not self._order.through:
            return True
        last = self._order.through[-1].centre
        return last.to_body(here)[0] >= min(self.context.limits.length, last.to_body(end)[0]) / 2

    def on_arrival(self) -> None:
        self.report(Progress.ARRIVED)


class Approach(Passage):
    """A passage that is only the first part of an order."""

    def on_arrival(self) -> None:
        pass


def _among(line: Line, others: tuple[Line, ...]) -> bool:
    """Mapped positions jitter, so the same gate is never quite the same line twice."""
    centre = line.centre.point
    return any(centre.distance_to(other.centre.point) < line.width / 4 for other in others)


def _is_a_short_clear_hop(world: World, to: Point, limits: Limits) -> bool:
    """Close by, with room to face any way all along: holding station there is enough."""
    here = world.motion.point
    if here.distance_to(to) > 1.5 * limits.length or why_forbidden(world, to):
        return False
    points = np.linspace(here, to, 5)
    poses = np.array([(*point, heading) for point in points for heading in (0, 0.8, 1.6, 2.4)])
    discs = hull_discs(limits.length, limits.beam)
    return bool(
        hull_gaps(fixed_obstacles(world).capsules, discs, poses).min() > limits.least_margin
    )
