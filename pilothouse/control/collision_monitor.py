"""The last defence against a contact: it takes the thrusters when no escape would be left."""

import numpy as np

from pilothouse.control import rollouts
from pilothouse.control.limits import Limits
from pilothouse.control.rollout_model import RolloutModel, starting_state, terms_for
from pilothouse.world.beliefs import Push, World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point
from pilothouse.world.messages import ThrusterState

_TRIALS = 160
_ROOM_SHARE = 0.5
# Its own plan must be clearly the safer, or it would fight the helm over noise.
_WORTH_TAKING_OVER = 0.02


class CollisionMonitor:
    """The votes forecast a boat that steers as it is told. This forecasts the hull itself."""

    def __init__(self, rollout_model: RolloutModel) -> None:
        self._rollout_model = rollout_model
        self._plan = np.zeros((rollouts.PHASES, rollout_model.columns))
        # Fixed, so that a run repeats.
        self._chances = np.random.default_rng(0).random((8, _TRIALS, 3 + rollout_model.columns))
        self._turn = 0
        self.acting = False

    def check(
        self,
        command: ThrusterState,
        feedback: ThrusterState,
        world: World,
        hazards: Floats,
        limits: Limits,
        push: Point,
    ) -> ThrusterState:
        """The same command, if the boat could still keep clear after it."""
        self.acting = False
        if not len(hazards):
            return command
        step, room = limits.seconds_to_answer / 8, _ROOM_SHARE * limits.least_margin
        terms = terms_for(limits, Push(*push, world.push.yaw), Point(0.0, 0.0), step, room)
        doing = feedback.thrust + feedback.angles
        start = starting_state(world, doing)
        if not len(hazards := rollouts.within_reach(hazards, start, terms)):
            return command
        self._turn = (self._turn + 1) % len(self._chances)
        self._plan = self._rollout_model.possible(self._plan)
        given = (start, hazards, *self._rollout_model.tables, terms)
        late = [doing] * round(self._rollout_model.latency / step)
        lead = np.array(late + [command.thrust + command.angles] * 2, dtype=np.float64)
        obeying = rollouts.improve(self._plan, lead, *given, self._chances[self._turn])
        if obeying == 0:
            return command
        own = rollouts.improve(self._plan, lead[: len(late)], *given, self._chances[self._turn - 1])
        if not own <= obeying * (1 - _WORTH_TAKING_OVER) - _WORTH_TAKING_OVER:
            return command
        self.acting = True
        return self._rollout_model.as_command(command.time, self._plan[0])
