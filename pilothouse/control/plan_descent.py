"""Betters a plan of thruster commands by Levenberg-Marquardt descent on its danger."""

import math

import numpy as np

from pilothouse.control.rollouts import HIGHEST, LOWEST, STEPS, danger
from pilothouse.world.compiled import Floats, compiled

# The plan is bent at every third step, and smoothly between them.
_SPACING = 3
_ROUNDS, _TRIES, _WORTH_GOING_ON = 10, 5, 0.003
# A share of a command's range.
_NUDGE = 0.002


@compiled
def descend(
    plan: Floats,
    late: int,
    start: Floats,
    hazards: Floats,
    hull: Floats,
    thrusters: Floats,
    drives: Floats,
    terms: Floats,
) -> float:
    """Changes `plan`, which has a row a step, after its first `late` rows. Gives its danger."""
    model, count = (start, hazards, hull, thrusters, drives, terms), len(thrusters)
    spans, knots = drives[HIGHEST] - drives[LOWEST], STEPS // _SPACING
    costs, after = np.empty(2 * STEPS), np.empty(2 * STEPS)
    slopes = np.zeros((knots * len(spans), 2 * STEPS))
    least, damping = danger(plan, plan, *model, math.inf, costs), 10.0
    for _ in range(_ROUNDS):
        for row in range(len(slopes)):
            column, bends = row // knots, np.zeros(len(slopes))
            # A dead thruster's angle is of no use either.
            if spans[column] and spans[column % count]:
                middle = drives[LOWEST, column] + spans[column] / 2
                bends[row] = math.copysign(_NUDGE, middle - plan[row % knots * _SPACING, column])
                trial = _bent(plan, late, bends, drives)
                danger(trial, trial, *model, math.inf, after)
                for at in range(len(costs)):
                    slopes[row, at] = (math.sqrt(after[at]) - math.sqrt(costs[at])) / bends[row]
        before = least
        for _ in range(_TRIES):
            trial = _bent(plan, late, _damped_step(slopes, costs, damping), drives)
            value = danger(trial, trial, *model, least, after)
            if value < least:
                least, plan[:], costs[:], damping = value, trial, after, damping / 3
                break
            damping *= 6
        if least > before * (1 - _WORTH_GOING_ON):
            break
    return least


@compiled
def _bent(plan: Floats, late: int, bends: Floats, drives: Floats) -> Floats:
    bent, knots = plan.copy(), STEPS // _SPACING
    for column in range(plan.shape[1]):
        low, high = drives[LOWEST, column], drives[HIGHEST, column]
        for step in range(late, STEPS):
            knot, share = column * knots + step // _SPACING, step % _SPACING / _SPACING
            onward = min(knot + 1, (column + 1) * knots - 1)
            bend = (1 - share) * bends[knot] + share * bends[onward]
            bent[step, column] = min(high, max(low, plan[step, column] + bend * (high - low)))
    return bent


@compiled
def _damped_step(slopes: Floats, costs: Floats, damping: float) -> Floats:
    """Solves the normal equations by elimination. numba's own solver is slow to compile."""
    size = len(slopes)
    rows = np.zeros((size, size + 1))
    for i in range(size):
        rows[i, i] = damping
        for at in range(len(costs)):
            if slopes[i, at]:
                rows[i, size] -= slopes[i, at] * math.sqrt(costs[at])
                for j in range(size):
                    rows[i, j] += slopes[i, at] * slopes[j, at]
    for i in range(size):
        for other in range(size):
            if other != i and rows[other, i]:
                factor = rows[other, i] / rows[i, i]
                for j in range(i, size + 1):
                    rows[other, j] -= factor * rows[i, j]
    step = np.empty(size)
    for i in range(size):
        step[i] = rows[i, size] / rows[i, i]
    return step
