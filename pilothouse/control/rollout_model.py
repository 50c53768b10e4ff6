"""What `rollouts` needs to know of this boat, to sail commands on its model."""

import math

import numpy as np

from pilothouse.control import rollouts
from pilothouse.control.limits import Limits
from pilothouse.world.beliefs import Push, World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point
from pilothouse.world.hydrodynamics import hull_table, thruster_table
from pilothouse.world.messages import ThrusterState
from pilothouse.world.vessel import Boat


def starting_state(world: World, doing: tuple[float, ...]) -> Floats:
    return np.array(world.motion[:6] + doing, dtype=np.float64)


def terms_for(
    limits: Limits,
    push: Push,
    current: Point,
    step: float,
    room: float,
    aim: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 0.0),
) -> Floats:
    """`aim` is the goal, its pull and the dread of touching. Left out, only room counts."""
    return np.array([step, limits.length / 2, limits.beam / 2, room, *push, *aim, *current])


class RolloutModel:
    def __init__(self, boat: Boat) -> None:
        self.latency = boat.command_latency
        self._most = np.array([each.max_forward for each in boat.thrusters])
        thrusts = [(0, 0, each.lag, each.max_forward / each.ramp_time) for each in boat.thrusters]
        swings = [
            (0, 0, pod.lag, math.radians(pod.rate_deg)) if pod else (0, 0, 0, 0)
            for pod in (each.azimuth for each in boat.thrusters)
        ]
        self._drives = np.array(thrusts + swings, dtype=np.float64).T.copy()
        self.tables = (hull_table(boat.dynamics), thruster_table(boat), self._drives)
        self.columns = len(thrusts + swings)

    def allow_for(self, bounds: Floats) -> None:
        """The allocator's, which tell what has failed."""
        self._drives[: rollouts.HIGHEST + 1] = bounds
        self._drives[: rollouts.HIGHEST + 1, : len(self._most)] *= self._most

    def possible(self, plan: Floats) -> Floats:
        return np.clip(plan, self._drives[rollouts.LOWEST], self._drives[rollouts.HIGHEST])

    def any_plan(self, random: np.random.Generator) -> Floats:
        """A row a step: three random commands, each held for a random time."""
        low, high = self._drives[: rollouts.HIGHEST + 1]
        changes = np.sort(random.integers(rollouts.STEPS, size=2))
        commands = low + random.random((3, self.columns)) * (high - low)
        plan: Floats = commands[np.searchsorted(changes, np.arange(rollouts.STEPS))]
        return plan

    def as_command(self, time: float, row: Floats) -> ThrusterState:
        cells, count = row.tolist(), len(self._most)
        return ThrusterState(time, tuple(cells[:count]), tuple(cells[count:]))
