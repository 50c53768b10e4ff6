"""Turns a demanded force and moment into thrusts and angles, for any thruster layout."""

import math
from collections.abc import Mapping, Set
from typing import NamedTuple

import numpy as np

from pilothouse.control.allocation import solver
from pilothouse.world.beliefs import Motion
from pilothouse.world.compiled import Floats
from pilothouse.world.hydrodynamics import inflow_loss, thrust_wrench, thruster_table
from pilothouse.world.vessel import Boat


class Wrench(NamedTuple):
    surge: float
    sway: float
    yaw: float


# When the thrusters cannot give everything, heading comes first. Sway is weighed even under way,
# since turning by the pods alone would kick the stern, and the track, the wrong way.
PRIORITIES = Wrench(1.0, 1.0, 4.0)
# For a drive that cannot turn or go ahead without also pushing sideways.
SLIDING = PRIORITIES._replace(sway=0.0)
# Another way to point the azimuths must cost under this share of the present one to be taken up.
_WORTH_SWINGING = 0.6


class Allocation(NamedTuple):
    thrust: tuple[float, ...]
    angles: tuple[float, ...]
    # What they give once the azimuths have swung; short of the demand only if that is too much.
    reachable: Wrench


class Allocator:
    def __init__(self, boat: Boat) -> None:
        self._thrusters = boat.thrusters
        self.table = thruster_table(boat)
        force = sum(thruster.max_forward for thruster in boat.thrusters)
        self._scale = np.array([1 / force, 1 / force, 2 / (force * boat.hull.length)])
        self._thrust = [0.0] * len(boat.thrusters)
        self._steerable = any(each.azimuth for each in boat.thrusters)
        self._goal: Floats | None = None
        self.set_failures(frozenset(), {})

    def set_failures(self, dead: Set[int], stuck: Mapping[int, float]) -> None:
        """Thrusters that give no thrust, and azimuths with the angles at which they have jammed."""
        shares, angles = [], []
        for index, thruster in enumerate(self._thrusters):
            astern = -thruster.max_reverse / thruster.max_forward
            shares.append((0.0, 0.0) if index in dead else (astern, 1.0))
            angles.append((stuck[index],) * 2 if index in stuck else thruster.angle_range)
        self.bounds = np.array(shares + angles).T.copy()

    def weights(self, priorities: Wrench) -> Floats:
        weights: Floats = self._scale * priorities
        return weights

    def best(self, demand: Wrench, priorities: Wrench, angles: Floats | None = None) -> Floats:
        """The solver's answer in still water, with time to swing the azimuths."""
        count = len(self._thrusters)
        start = self.bounds[:, count:].mean(axis=0) if angles is None else angles
        wanted = np.array(demand, dtype=np.float64)
        return solver.solve(self.bounds, self.table, wanted, self.weights(priorities), start)

    def wrench(self, x: Floats) -> Wrench:
        count = len(self._thrusters)
        thrust = x[:count] * [thruster.max_forward for thruster in self._thrusters]
        return Wrench(*thrust_wrench(self.table, thrust, x[count:], 0.0, 0.0, 0.0))

    def rest(self) -> None:
        self._thrust = [0.0] * len(self._thrusters)

    def allocate(
        self,
        demand: Wrench,
        priorities: Wrench,
        angles: tuple[float, ...],
        motion: Motion,
        dt: float,
    ) -> Allocation:
        """First chooses where the azimuths should point, then the thrusts for where they are."""
        count = len(self._thrusters)
        wanted, weights, now = np.array(demand), self.weights(priorities), np.array(angles)
        bounds = self.bounds.copy()
        velocity = (motion.surge, motion.sway, motion.yaw_rate)
        losses = [
            [inflow_loss(self.table[k], sign, angles[k], *velocity) for sign in (-1.0, 1.0)]
            for k in range(count)
        ]
        for k, thruster in enumerate(self._thrusters):
            for side, loss in enumerate(losses[k]):
                bounds[side, k] = _after_loss(bounds[side, k], loss / thruster.max_forward**0.5)
        goal = self._choose_goal(bounds, wanted, weights, now)
        aims = goal[count:].tolist()
        x = goal.copy()
        for k, thruster in enumerate(self._thrusters):
            angle = thruster.angle_after(angles[k], aims[k], dt)
            x[count + k] = bounds[0, count + k] = bounds[1, count + k] = angle
            last, slew = self._thrust[k], dt / thruster.ramp_time
            low, high = bounds[0, k], bounds[1, k]
            bounds[0, k], bounds[1, k] = (min(high, max(low, last + by)) for by in (-slew, slew))
            x[k] = min(bounds[1, k], max(bounds[0, k], x[k]))
        self._thrust = solver.descend(x, bounds, self.table, wanted, weights, now)[:count].tolist()
        bollard = tuple(
            _before_loss(share * thruster.max_forward, loss[share > 0])
            for share, thruster, loss in zip(self._thrust, self._thrusters, losses, strict=True)
        )
        return Allocation(bollard, tuple(aims), self.wrench(goal))

    def _choose_goal(self, bounds: Floats, wanted: Floats, weights: Floats, now: Floats) -> Floats:
        """A pod that wavered between pushing one way and pulling the other would reach neither."""
        problem = (self.table, wanted, weights, now)
        if self._goal is None or not self._steerable:
            self._goal = solver.solve(bounds, *problem)
        else:
            self._goal = solver.solve_near(self._goal, _WORTH_SWINGING, bounds, *problem)
        return self._goal


def _after_loss(bollard: float, loss: float) -> float:
    return math.copysign(max(0.0, abs(bollard) - loss * math.sqrt(abs(bollard))), bollard)


def _before_loss(thrust: float, loss: float) -> float:
    """The propeller law turned round: the bollard thrust that gives this much under way."""
    if abs(thrust) < 1e-3:
        return 0.0
    return math.copysign((loss / 2 + math.sqrt(loss * loss / 4 + abs(thrust))) ** 2, thrust)
