"""Bounded nonlinear least squares over each thruster's thrust and angle.

The unknowns are n thrusts, as shares of each thruster's maximum, and then n angles.
"""

import math

import numpy as np

from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.hydrodynamics import FORWARD, MAX_FORWARD, RIGHT

# What using thrust and swinging an azimuth cost, against a weighted miss of the demand.
EFFORT_COST = 2e-4
SWING_COST = 2e-4
_ITERATIONS = 30
_LEAST_RIVAL_SWING = 1.0


@compiled
def cost(x: Floats, thrusters: Floats, demand: Floats, weights: Floats, angles: Floats) -> float:
    count = len(thrusters)
    miss_x, miss_y, miss_yaw, total = -demand[0], -demand[1], -demand[2], 0.0
    for k in range(count):
        thrust = x[k] * thrusters[k, MAX_FORWARD]
        ahead, abeam = thrust * math.cos(x[count + k]), thrust * math.sin(x[count + k])
        miss_x, miss_y = miss_x + ahead, miss_y + abeam
        miss_yaw += thrusters[k, FORWARD] * abeam - thrusters[k, RIGHT] * ahead
        total += EFFORT_COST * x[k] ** 2 + SWING_COST * (x[count + k] - angles[k]) ** 2
    total += (weights[0] * miss_x) ** 2 + (weights[1] * miss_y) ** 2
    return float(total + (weights[2] * miss_yaw) ** 2)


@compiled
def _linearise(
    x: Floats, thrusters: Floats, demand: Floats, weights: Floats, angles: Floats, system: Floats
) -> None:
    """Fills `system` with the Gauss-Newton Hessian, and the gradient as its last column."""
    count, size = len(thrusters), len(x)
    slopes = np.empty((3, size + 1))
    for axis in range(3):
        slopes[axis, size] = -demand[axis]
    for k in range(count):
        ahead = thrusters[k, MAX_FORWARD] * math.cos(x[count + k])
        abeam = thrusters[k, MAX_FORWARD] * math.sin(x[count + k])
        for column, along, across in ((k, ahead, abeam), (count + k, -x[k] * abeam, x[k] * ahead)):
            slopes[0, column], slopes[1, column] = along, across
            slopes[2, column] = thrusters[k, FORWARD] * across - thrusters[k, RIGHT] * along
        for axis in range(3):
            slopes[axis, size] += x[k] * slopes[axis, k]
    for row in range(size):
        for column in range(size + 1):
            system[row, column] = 0.0
            for axis in range(3):
                system[row, column] += weights[axis] ** 2 * slopes[axis, row] * slopes[axis, column]
        price, rest = (EFFORT_COST, 0.0) if row < count else (SWING_COST, angles[row - count])
        system[row, row] += price
        system[row, size] += price * (x[row] - rest)


@compiled
def _bounded_step(system: Floats, damping: float, x: Floats, bounds: Floats) -> Floats:
    """The least of the quadratic model within the bounds, by an active-set method."""
    size = len(x)
    step, move = np.zeros(size), np.zeros(size)
    work = np.empty((size, size + 1))
    held = np.zeros(size)
    for row in range(size):
        slope = system[row, size]
        if (x[row] <= bounds[0, row] and slope >= 0) or (x[row] >= bounds[1, row] and slope <= 0):
            held[row] = 1.0
    for _ in range(3 * size):
        for row in range(size):
            work[row, size] = -system[row, size] - damping * step[row]
            for column in range(size):
                work[row, size] -= system[row, column] * step[column]
                work[row, column] = system[row, column] * (1 - held[row]) * (1 - held[column])
            work[row, row] += damping + held[row]
            move[row] = work[row, size]  # The downhill direction, kept for the test below.
            work[row, size] *= 1 - held[row]
        freed, steepest, settled = -1, 1e-10, True
        for row in range(size):
            inward = move[row] if x[row] + step[row] < bounds[1, row] - 1e-12 else -move[row]
            if held[row] and bounds[0, row] < bounds[1, row] and inward > steepest:
                freed, steepest = row, inward
            settled = settled and abs(work[row, size]) < 1e-10
        if settled:
            if freed < 0:
                break
            held[freed] = 0.0
            continue
        for pivot in range(size):
            for row in range(size):
                if row != pivot and work[row, pivot] != 0:
                    ratio = work[row, pivot] / work[pivot, pivot]
                    for column in range(pivot, size + 1):
                        work[row, column] -= ratio * work[pivot, column]
        share, blocked = 1.0, -1
        for row in range(size):
            move[row] = work[row, size] / work[row, row]
            room = bounds[1 if move[row] > 0 else 0, row] - x[row] - step[row]
            if abs(move[row]) * share > abs(room):
                share, blocked = abs(room / move[row]), row
        for row in range(size):
            step[row] += share * move[row]
        if blocked >= 0:
            held[blocked] = 1.0
    for row in range(size):
        step[row] = min(bounds[1, row], max(bounds[0, row], x[row] + step[row]))
    return step


@compiled
def descend(
    x: Floats, bounds: Floats, thrusters: Floats, demand: Floats, weights: Floats, angles: Floats
) -> Floats:
    """Levenberg-Marquardt from `x` to the nearest minimum."""
    system = np.empty((len(x), len(x) + 1))
    best, damping = cost(x, thrusters, demand, weights, angles), 1e-6
    _linearise(x, thrusters, demand, weights, angles, system)
    for _ in range(_ITERATIONS):
        trial = _bounded_step(system, damping, x, bounds)
        value = cost(trial, thrusters, demand, weights, angles)
        if abs(best - value) <= 2e-5 * best:
            return trial if value < best else x
        if value < best:
            x, best, damping = trial, value, damping / 4
            _linearise(x, thrusters, demand, weights, angles, system)
        else:
            damping = max(1e-3, 8 * damping)
    return x


@compiled
def solve(
    bounds: Floats, thrusters: Floats, demand: Floats, weights: Floats, angles: Floats
) -> Floats:
    """The best of several descents: an azimuth can push ahead, or turn round and pull astern."""
    count = len(thrusters)
    ideal = _unconstrained_forces(bounds, thrusters, demand, weights)
    steerable = [k for k in range(count) if bounds[0, count + k] < bounds[1, count + k]]
    best, least = np.zeros(2 * count), math.inf
    for choice in range(-1, 2 ** min(len(steerable), 4) if steerable else 0):
        x = np.zeros(2 * count)
        for k in range(count):
            x[count + k] = angles[k]
        for place, k in enumerate(steerable):
            if choice >= 0:
                sign = -1.0 if choice >> (place % 4) & 1 else 1.0
                middle = (bounds[0, count + k] + bounds[1, count + k]) / 2
                turn = math.atan2(sign * ideal[k, 1], sign * ideal[k, 0]) - middle
                x[count + k] = middle + (turn + math.pi) % math.tau - math.pi
                x[k] = sign * math.hypot(ideal[k, 0], ideal[k, 1]) / thrusters[k, MAX_FORWARD]
        for row in range(2 * count):
            x[row] = min(bounds[1, row], max(bounds[0, row], x[row]))
        x = descend(x, bounds, thrusters, demand, weights, angles)
        value = cost(x, thrusters, demand, weights, angles)
        if value < least:
            best, least = x, value
    return best


@compiled
def solve_near(
    last: Floats,
    worth_changing: float,
    bounds: Floats,
    thrusters: Floats,
    demand: Floats,
    weights: Floats,
    angles: Floats,
) -> Floats:
    """The minimum nearest to the last, unless another costs under `worth_changing` times it."""
    start = np.minimum(bounds[1], np.maximum(bounds[0], last))
    kept = descend(start, bounds, thrusters, demand, weights, angles)
    to_beat = worth_changing * cost(kept, thrusters, demand, weights, angles)
    # Any rival points a pod quite another way, and that swing alone would cost more.
    if to_beat < SWING_COST * _LEAST_RIVAL_SWING**2:
        return kept
    best = solve(bounds, thrusters, demand, weights, angles)
    return kept if cost(best, thrusters, demand, weights, angles) > to_beat else best


@compiled
def _unconstrained_forces(
    bounds: Floats, thrusters: Floats, demand: Floats, weights: Floats
) -> Floats:
    """Each thruster's force ahead and abeam, were it free of limits: a linear problem."""
    count = len(thrusters)
    # A steerable thruster is the same as two fixed ones at right angles.
    split = np.empty((2 * count, thrusters.shape[1]))
    x, limits = np.zeros(4 * count), np.zeros((2, 4 * count))
    for row in range(2 * count):
        k = row // 2
        for column in range(thrusters.shape[1]):
            split[row, column] = thrusters[k, column]
        steerable = bounds[0, count + k] < bounds[1, count + k]
        angle = row % 2 * math.pi / 2 if steerable else bounds[0, count + k]
        x[2 * count + row] = limits[0, 2 * count + row] = limits[1, 2 * count + row] = angle
        if bounds[0, k] < bounds[1, k] and (steerable or row % 2 == 0):
            limits[0, row], limits[1, row] = -100.0, 100.0
    angles = x[2 * count :]
    system = np.empty((len(x), len(x) + 1))
    _linearise(x, split, demand, weights, angles, system)
    x = _bounded_step(system, 0.0, x, limits)
    forces = np.empty((count, 2))
    for row in range(2 * count):
        forces[row // 2, row % 2] = x[row] * split[row, MAX_FORWARD]
    return forces
