"""Runs a leader along a trajectory, and watches whether the trajectory is still good."""

import math

import numpy as np

from pilothouse.control import forecasts
from pilothouse.control.clearance import hull_discs, hull_gaps
from pilothouse.control.guidance.base import Intent
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import fixed_obstacles
from pilothouse.control.planning.narrows import must_go_round
from pilothouse.control.planning.trajectory import Trajectory
from pilothouse.control.tracking import Tracker
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Line, Point, Pose, wrap

_PREVIEW_SHARE = 0.7
# Above zero, since the sign of the acceleration says which way a leader at rest will go.
_LEAST_SHARE = 0.01
_CHECK_SECONDS = 0.5
_TIGHT_SECONDS = 4.0
_LONGEST_WAIT = 3.0
# Beyond any crab angle. Turning back from here needs room, which only the planner checks.
_MOST_ASKEW = math.radians(100)


class Follower:
    def __init__(
        self, trajectory: Trajectory, tracker: Tracker, time: float = 0.0, held: float | None = None
    ) -> None:
        self.trajectory = trajectory
        self.time = time
        self._tracker = tracker
        self._held = held
        self._next_check = 0.0
        self._waited = 0.0
        self.going_round = False

    @property
    def finished(self) -> bool:
        return self.time >= self.trajectory.duration

    @property
    def stalled(self) -> bool:
        return self._waited > _LONGEST_WAIT

    def step(self, world: World, dt: float, limits: Limits) -> Intent:
        motion, trajectory = world.motion, self.trajectory
        leader = trajectory.at(self.time)
        ahead, _ = Pose(*leader[:3]).to_body(motion.point)
        # The leader is on an elastic: it waits for a boat that falls behind, in place or in turn.
        if leader.speed or leader.acceleration:
            lag = (
                -ahead
                * math.copysign(1.0, leader.speed or leader.acceleration)
                / (0.3 * limits.length)
            )
        else:
            lag = (
                0.0 if self._held is not None else abs(wrap(leader.heading - motion.heading)) / 0.6
            )
        pace = min(1.5, max(0.0, 1.0 - lag))
        # A boat that is setting off is not stalled: a new plan now would stop it again.
        astir = motion.surge > limits.cruise_speed / 5 or abs(motion.yaw_rate) > limits.yaw_rate / 2
        self._waited = self._waited + dt if pace < 0.2 and not astir else 0.0
        soon = trajectory.at(self.time + _PREVIEW_SHARE * limits.seconds_to_answer)
        # A leader that waits is not turning or changing speed, so neither is fed forward.
        share = min(1.0, max(_LEAST_SHARE, pace))
        leader = leader._replace(acceleration=share * leader.acceleration)
        soon = soon._replace(yaw_rate=share * soon.yaw_rate)
        setpoint = self._tracker.follow(leader, soon, motion, self._held)
        held = math.nan if self._held is None else self._held
        future = forecasts.leader_poses(trajectory.times, trajectory.poses, self.time, held)
        self.time += pace * dt
        # Where the planner had to accept tight water, the reactive layer must allow it too.
        first, last = (trajectory.index_at(self.time + by) for by in (0.0, _TIGHT_SECONDS))
        allowed = max(0.3 * limits.least_margin, 0.6 * trajectory.gaps[first : last + 2].min())
        intent = Intent(setpoint, future, limits, straight=trajectory.straight_at(self.time))
        if allowed >= limits.least_margin:
            return intent
        # A boat that is backing out of tight water has nowhere to dodge to but further in.
        backing = (leader.speed or leader.acceleration) < 0
        tight = limits._replace(least_margin=float(allowed))
        return intent._replace(limits=tight, may_dodge=not backing)

    def check_is_due(self, world: World) -> bool:
        return world.time >= self._next_check

    def trouble(self, world: World, limits: Limits, avoid: tuple[Line, ...] = ()) -> str | None:
        """Why this trajectory should be given up, if it should."""
        if not self.check_is_due(world):
            return None
        self._next_check = world.time + _CHECK_SECONDS
        trajectory, motion = self.trajectory, world.motion
        leader = Pose(*trajectory.at(self.time)[:3])
        astray = motion.point.distance_to(leader.point) > limits.margin
        askew = self._held is None and abs(wrap(leader.heading - motion.heading)) > _MOST_ASKEW
        if astray or askew or self.stalled:
            return "the boat has fallen off its path"
        if straight := trajectory.straight_at(self.time):
            self._next_check = world.time + _CHECK_SECONDS / 3
            if must_go_round(straight, world, limits):
                self.going_round = True
                return "the boat is not lined up with the gate"
        first = trajectory.index_at(self.time) + 1
        poses, planned = trajectory.poses[first:].copy(), trajectory.gaps[first:]
        if self._held is not None:
            poses[:, 2] = self._held
        obstacles = fixed_obstacles(world, avoid)
        gaps = hull_gaps(obstacles.capsules, hull_discs(limits.length, limits.beam), poses)
        spoilt = gaps < np.minimum(0.6 * limits.margin, planned - 0.3 * np.abs(planned) - 0.05)
        if spoilt.any():
            return f"{obstacles.nearest_name(Point(*poses[spoilt.argmax(), :2]))} is in the way"
        return None
