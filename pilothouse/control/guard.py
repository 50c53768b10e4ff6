"""The last defence against a contact: it takes the thrusters when no escape would be left."""

import math

import numpy as np

from pilothouse.control import escapes
from pilothouse.control.limits import Limits
from pilothouse.world.beliefs import World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point
from pilothouse.world.hydrodynamics import hull_table, thruster_table
from pilothouse.world.messages import ThrusterState
from pilothouse.world.vessel import Boat

_TRIALS = 160
_ROOM_SHARE = 0.5
# Its own plan must be clearly the safer, or it would fight the helm over noise.
_WORTH_TAKING_OVER = 0.02


class Guard:
    """The votes forecast a boat that steers as it is told. This forecasts the hull itself."""

    def __init__(self, boat: Boat) -> None:
        self._hull, self._thrusters = hull_table(boat.dynamics), thruster_table(boat)
        self._latency = boat.command_latency
        self._most = np.array([each.max_forward for each in boat.thrusters])
        thrusts = [(0, 0, each.lag, each.max_forward / each.ramp_time) for each in boat.thrusters]
        swings = [
            (0, 0, pod.lag, math.radians(pod.rate_deg)) if pod else (0, 0, 0, 0)
            for pod in (each.azimuth for each in boat.thrusters)
        ]
        self._drives = np.array(thrusts + swings, dtype=np.float64).T.copy()
        self._plan = np.zeros((escapes.PHASES, self._drives.shape[1]))
        # Fixed, so that a run repeats.
        self._chances = np.random.default_rng(0).random((8, _TRIALS, 3 + self._plan.shape[1]))
        self._turn = 0
        self.acting = False

    def allow_for(self, bounds: Floats) -> None:
        """The allocator's, which tell what has failed."""
        self._drives[: escapes.HIGHEST + 1] = bounds
        self._drives[: escapes.HIGHEST + 1, : len(self._most)] *= self._most
        self._plan = np.clip(self._plan, *self._drives[: escapes.HIGHEST + 1])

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
        terms = np.array([step, limits.length / 2, limits.beam / 2, room, *push, world.push.yaw])
        doing = feedback.thrust + feedback.angles
        start = np.array(world.motion[:6] + doing, dtype=np.float64)
        if not len(hazards := escapes.within_reach(hazards, start, terms)):
            return command
        self._turn = (self._turn + 1) % len(self._chances)
        given = (start, hazards, self._hull, self._thrusters, self._drives, terms)
        late = [doing] * round(self._latency / step)
        lead = np.array(late + [command.thrust + command.angles] * 2, dtype=np.float64)
        obeying = escapes.improve(self._plan, lead, *given, self._chances[self._turn])
        if obeying == 0:
            return command
        own = escapes.improve(self._plan, lead[: len(late)], *given, self._chances[self._turn - 1])
        if not own <= obeying * (1 - _WORTH_TAKING_OVER) - _WORTH_TAKING_OVER:
            return command
        self.acting, first, count = True, self._plan[0].tolist(), len(self._most)
        return ThrusterState(command.time, tuple(first[:count]), tuple(first[count:]))
