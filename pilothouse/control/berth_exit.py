"""Works a limping boat out of a bay, where it has no room for the crab that steering needs."""

import math

import numpy as np

from pilothouse.control import rollouts, votes
from pilothouse.control.clearance import gap_to
from pilothouse.control.limits import Limits
from pilothouse.control.plan_descent import descend
from pilothouse.control.rollout_model import RolloutModel, starting_state, terms_for
from pilothouse.world.beliefs import Push, World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import ThrusterState

# How many fresh plans are tried at each step, and at the first.
_STARTS, _FIRST_STARTS = 2, 24
_STEP_SHARE, _ROOM_SHARE = 0.16, 0.3
# With much less pull it lingers between the walls, until the weather sets it on one. With much less
# dread it grazes a wall to get out sooner.
_PULL_A_LENGTH, _DREAD = 4.0, 100.0
_RUNS_IN_LENGTHS = np.linspace(0.25, 2.5, 12)


class BerthExit:
    """It sails the first command of the best plan found, and betters the rest at every step."""

    def __init__(self, rollout_model: RolloutModel) -> None:
        self._rollout_model = rollout_model
        self._plan = np.zeros((rollouts.STEPS, rollout_model.columns))
        # Fixed, so that a run repeats.
        self._random = np.random.default_rng(0)
        self._goal: Point | None = None
        self._current = Point(0.0, 0.0)

    def warm_up(self) -> None:
        """It is needed rarely and at once, so it cannot wait to be compiled."""
        start, terms = np.zeros(6 + self._rollout_model.columns), np.ones(rollouts.CURRENT_EAST + 1)
        nothing = np.zeros((0, votes.COLUMNS))
        descend(self._plan, 0, start, nothing, *self._rollout_model.tables, terms)

    def give_up(self) -> None:
        self._goal = None

    def steer(
        self,
        feedback: ThrusterState,
        world: World,
        hazards: Floats,
        limits: Limits,
        current: Point,
        dt: float,
    ) -> ThrusterState | None:
        """None when the boat is not limping, or not boxed in."""
        if not limits.kick:
            self._goal = None
            return None
        motion, doing, starts = world.motion, feedback.thrust + feedback.angles, _STARTS
        if self._goal is None and _in_a_dead_end(motion.pose, hazards, limits):
            self._goal, starts = _open_water(motion.pose, hazards, limits), _FIRST_STARTS
            self._plan[:] = doing
            # The estimate is at its best now, before the boat is thrown about.
            self._current = current
        if self._goal is None or _is_out(motion.point, self._goal, hazards, limits):
            self._goal = None
            return None
        step, steps = _STEP_SHARE * limits.seconds_to_answer, np.arange(rollouts.STEPS)
        moved_on = [np.interp(steps + dt / step, steps, column) for column in self._plan.T]
        self._plan = self._rollout_model.possible(np.column_stack(moved_on))
        late = min(round(self._rollout_model.latency / step), rollouts.STEPS - 1)
        self._plan[:late] = doing
        aim = (*self._goal, _PULL_A_LENGTH / limits.length, _DREAD)
        room = _ROOM_SHARE * limits.least_margin
        terms = terms_for(limits, Push(0.0, 0.0, 0.0), self._current, step, room, aim)
        start = starting_state(world, doing)
        near = rollouts.within_reach(hazards, start, terms)
        given = (late, start, near, *self._rollout_model.tables, terms)
        least = descend(self._plan, *given)
        # Descent finds only the best plan nearby, and every way out may lie far from this one.
        for _ in range(starts):
            fresh = self._rollout_model.any_plan(self._random)
            fresh[:late] = doing
            if (danger := descend(fresh, *given)) < least:
                least, self._plan = danger, fresh
        return self._rollout_model.as_command(world.time, self._plan[late])


def _gap(hazards: Floats, place: Point) -> float:
    return min((gap_to(hazards, row, *place) for row in range(len(hazards))), default=math.inf)


def _gaps_toward(pose: Pose, turn: float, hazards: Floats, limits: Limits) -> Floats:
    runs = limits.length * _RUNS_IN_LENGTHS
    return np.array([_gap(hazards, pose.point.moved(pose.heading + turn, run)) for run in runs])


def _in_a_dead_end(pose: Pose, hazards: Floats, limits: Limits) -> bool:
    """Between two walls, with a third across them. A mere narrows is the planner's business."""
    fixed = ~hazards[:, [votes.VELOCITY_NORTH, votes.VELOCITY_EAST]].any(axis=1)
    walls, beam = hazards[fixed & (hazards[:, :2] != hazards[:, 2:4]).any(axis=1)], limits.beam
    flanked = any(
        all(_gap(walls, pose.to_world(ahead, aside * beam)) < 0.6 * beam for aside in (-0.9, 0.9))
        for ahead in (0.0, limits.length / 2)
    )
    return flanked and any(
        _gaps_toward(pose, turn, walls, limits).min() < beam / 4 for turn in (0.0, math.pi)
    )


def _open_water(pose: Pose, hazards: Floats, limits: Limits) -> Point | None:
    """The end of the roomiest straight line from here that nothing crosses."""
    rooms = {}
    for turn in np.linspace(0, math.tau, 48, endpoint=False).tolist():
        gaps = _gaps_toward(pose, turn, hazards, limits)
        if gaps.min() > limits.beam / 4:
            rooms[turn] = np.minimum(gaps, limits.length).sum()
    if not rooms:
        return None
    best = max(rooms, key=rooms.__getitem__)
    return pose.point.moved(pose.heading + best, limits.length * float(_RUNS_IN_LENGTHS[-1]))


def _is_out(here: Point, goal: Point, hazards: Floats, limits: Limits) -> bool:
    roomy = _gap(hazards, here) > limits.length / 2 + limits.margin
    return roomy or here.distance_to(goal) < limits.length / 2
