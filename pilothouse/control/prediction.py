"""Says where the boat will be when a command given now takes effect: a Smith predictor.

A hull at speed can be unstable in yaw, and then softer loops alone cannot make up for a delay.
"""

import math
from collections import deque

import numpy as np

from pilothouse.control.rollout_model import RolloutModel, starting_state
from pilothouse.control.rollouts import HIGHEST, LAG, LOWEST, RATE
from pilothouse.world.beliefs import Motion, World, changed
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.geometry import wrap
from pilothouse.world.hydrodynamics import acceleration, thrust_wrench
from pilothouse.world.messages import ThrusterState

_SUBSTEP = 0.05
_COMMANDS_KEPT = 30


class Predictor:
    def __init__(self, model: RolloutModel, period: float) -> None:
        self._model, self._period = model, period
        # For each substep, how many steps ago the command was given that acts in it.
        self._ages: list[int] = []
        self._on_the_way: deque[tuple[float, ...]] = deque(maxlen=_COMMANDS_KEPT)

    def allow_for(self, latency: float) -> None:
        left = range(round(latency / _SUBSTEP), 0, -1)
        self._ages = [math.ceil(each * _SUBSTEP / self._period - 1e-9) for each in left]

    def note(self, command: ThrusterState) -> None:
        self._on_the_way.append(command.thrust + command.angles)

    def ahead(self, world: World, feedback: ThrusterState) -> tuple[World, tuple[float, ...]]:
        """With the azimuths' angles by then."""
        if not (self._ages and (sent := self._on_the_way)):
            return world, feedback.angles
        state = starting_state(world, feedback.thrust + feedback.angles)
        commands = np.array([sent[-min(age, len(sent))] for age in self._ages], dtype=np.float64)
        _sail(state, commands, np.array(world.push, dtype=np.float64), *self._model.tables)
        north, east, heading, u, v, r, *doing = state.tolist()
        motion = Motion(north, east, wrap(heading), u, v, r, world.motion.uncertainty)
        return changed(world, motion=motion), tuple(doing[len(feedback.thrust) :])


@compiled
def _sail(
    state: Floats, commands: Floats, push: Floats, hull: Floats, thrusters: Floats, drives: Floats
) -> None:
    """`state` is the boat's motion, then what its drives are doing. A command lasts a substep."""
    north, east, heading, u, v, r = state[:6]
    now, h, count = state[6:], _SUBSTEP, len(thrusters)
    for step in range(len(commands)):
        for k in range(len(now)):
            gap = min(drives[HIGHEST, k], max(drives[LOWEST, k], commands[step, k])) - now[k]
            move = -gap * math.expm1(-h / max(1e-6, drives[LAG, k]))
            now[k] += min(drives[RATE, k] * h, max(-drives[RATE, k] * h, move))
        cos, sin = math.cos(heading), math.sin(heading)
        x, y, moment = thrust_wrench(thrusters, now[:count], now[count:], u, v, r)
        x, y = x + push[0] * cos + push[1] * sin, y + push[1] * cos - push[0] * sin
        du, dv, dr = acceleration(hull, u, v, r, x, y, moment + push[2])
        u, v, r = u + du * h, v + dv * h, r + dr * h
        north, east = north + (u * cos - v * sin) * h, east + (u * sin + v * cos) * h
        heading += r * h
    state[0], state[1], state[2], state[3], state[4], state[5] = north, east, heading, u, v, r
