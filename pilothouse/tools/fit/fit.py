"""Fits a boat's inertia and drag to logs, and says how far each figure can be trusted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from pilothouse.tools.fit import unknowns as at
from pilothouse.tools.fit.compass import compass_warning
from pilothouse.tools.fit.log import Log
from pilothouse.tools.fit.predictor import GYRO_BIAS, WIND_EAST, WIND_NORTH
from pilothouse.tools.fit.problem import Problem, Solution
from pilothouse.tools.fit.samples import (
    MOST_SECONDS,
    STEP,
    Flags,
    Samples,
    lay_out,
)
from pilothouse.tools.fit.validation import Comparison, compare, misfits
from pilothouse.tools.fit.wiring import EVIDENCE, Wiring, likeliest_wiring
from pilothouse.world.compiled import Floats
from pilothouse.world.errors import InputError
from pilothouse.world.vessel import Boat

MOST_LOGS = 12
# A figure whose standard error is a greater share of it than this is not determined.
_DETERMINED = 0.2
_RULED_OUT = 3.0
_ROUGH_STEPS = 8
_BREEZES = ((5.0, 0.0), (0.0, 5.0), (-5.0, 0.0), (0.0, -5.0))


class Figure(NamedTuple):
    start: float
    value: float
    standard_error: float
    # Rough: not determined, but the log rules out the starting value.
    status: Literal["fitted", "rough", "kept"]


class Weather(NamedTuple):
    wind_speed: float
    wind_from_deg: float
    current_speed: float
    current_toward_deg: float


@dataclass(frozen=True)
class Fit:
    # Named as `inertia.surge`, `linear_drag.yaw` and so on, and `propeller_loss`.
    figures: dict[str, Figure]
    # One of each for each log.
    weather: list[Weather]
    comparisons: list[Comparison]
    warnings: list[str]


def fit_boat(boat: Boat, logs: Sequence[Log]) -> Fit:
    samples = [lay_out(log, boat.sensors.gps) for log in logs]
    if len(logs) > MOST_LOGS or sum(len(each.time) - 1 for each in samples) * STEP > MOST_SECONDS:
        raise InputError(f"a fit takes at most {MOST_LOGS} logs, and {MOST_SECONDS:g} s in all")
    wiring, rough = _rough_fit(boat, samples)
    problem = Problem(boat, samples, wiring)
    start = problem.unknowns.start
    free = np.ones(len(start), dtype=bool)
    solution = problem.solve(_find_wind(problem, rough.values, len(logs)), free)
    solution = _try_opposite_winds(problem, solution, len(logs))
    covariance = solution.covariance * problem.overconfidence(solution.values)
    errors = np.sqrt(np.diag(covariance))
    vague = [index for index in at.FIGURES if errors[index] > _DETERMINED * solution.values[index]]
    kept = _can_keep(vague, start, solution.values, covariance)
    if kept:
        free[kept] = False
        solution = problem.solve(np.where(free, solution.values, start), free)

    values = solution.values
    figures = {
        problem.unknowns.names[index]: Figure(
            float(start[index]),
            float(values[index]),
            float(errors[index]),
            "kept" if index in kept else "rough" if index in vague else "fitted",
        )
        for index in at.FIGURES
    }
    before = values.copy()
    before[list(at.FIGURES)] = start[list(at.FIGURES)]
    comparisons = [
        compare(log, problem.motion(index, values), problem.motion(index, before))
        for index, log in enumerate(samples)
    ]
    warnings = [
        f"{fault}. The fit allows for this; check the wiring and the log's columns"
        for fault in wiring.faults([thruster.name for thruster in boat.thrusters])
    ]
    warnings += filter(None, (compass_warning(boat, log, wiring) for log in logs))
    if not solution.converged:
        warnings.append("the fit did not settle, so its figures may be far off")
    warnings += misfits(comparisons)
    weather = [_weather(values[at.conditions_of(index)]) for index in range(len(logs))]
    return Fit(figures, weather, comparisons, warnings)


def _rough_fit(boat: Boat, samples: Sequence[Samples]) -> tuple[Wiring, Solution]:
    """A few steps with a filter that trusts the model little, under the likeliest wiring."""
    start = at.Unknowns(boat, len(samples)).start
    free: Flags = np.ones(len(start), dtype=bool)
    free[at.UNREST] = free[at.WINDAGE] = False
    for index, log in enumerate(samples):
        # With no heading to check it, a gyro's bias would turn the weather to suit a wrong model.
        free[at.conditions_of(index).start + GYRO_BIAS] = log.has_heading

    def likeliest(values: Floats) -> Wiring:
        return likeliest_wiring(boat, lambda wiring: Problem(boat, samples, wiring).cost(values))

    def solve(wiring: Wiring) -> Solution:
        return Problem(boat, samples, wiring).solve(start, free, _ROUGH_STEPS)

    labelled = Wiring.as_labelled(boat)
    solutions = {wiring: solve(wiring) for wiring in dict.fromkeys([labelled, likeliest(start)])}

    def best() -> Wiring:
        return min(solutions, key=lambda each: solutions[each].cost + EVIDENCE * (each != labelled))

    # A poor boat file can hide a fault or suggest one, so look again with a better model.
    if (second := likeliest(solutions[best()].values)) not in solutions:
        solutions[second] = solve(second)
    return best(), solutions[best()]


def _find_wind(problem: Problem, values: Floats, logs: int) -> Floats:
    """Tries a breeze from each quarter. A solver that starts from a calm can stay near it, or
    settle on the opposite wind, which turns a hull in the same way."""
    values = values.copy()
    # The rough fit's filter would shrug off any wind.
    values[at.UNREST][:3] -= math.log(5)
    for log in range(logs):
        wind = at.conditions_of(log).start + np.array([WIND_NORTH, WIND_EAST])
        free = np.isin(np.arange(len(values)), wind)
        rivals = []
        for breeze in _BREEZES:
            guess = values.copy()
            guess[wind] = breeze
            rivals.append(problem.solve(guess, free, _ROUGH_STEPS))
        values = min(rivals, key=lambda rival: rival.cost).values
    return values


def _try_opposite_winds(problem: Problem, solution: Solution, logs: int) -> Solution:
    """Only with drag and current free to follow does the wind's true direction win."""
    best = solution
    for log in range(logs):
        conditions = at.conditions_of(log)
        guess, free = best.values.copy(), np.zeros(len(best.values), dtype=bool)
        guess[conditions.start + np.array([WIND_NORTH, WIND_EAST])] *= -1
        free[: at.SHARED] = free[conditions] = True
        best = min(best, problem.solve(guess, free, _ROUGH_STEPS), key=lambda each: each.cost)
    if best is solution:
        return solution
    return problem.solve(best.values, np.ones(len(best.values), dtype=bool))


def _can_keep(vague: list[int], start: Floats, values: Floats, covariance: Floats) -> list[int]:
    """Those figures that can go back to their starting values without contradicting the log.

    Linear and quadratic drag may each be vague while their sum is not, so each that goes back
    narrows the rest.
    """
    kept = []
    for index in sorted(vague, key=lambda each: values[each] ** 2 / covariance[each, each]):
        shift, column = start[index] - values[index], covariance[index]
        if column[index] > 0 and shift**2 <= _RULED_OUT**2 * column[index]:
            kept.append(index)
            values = values + column * shift / column[index]
            covariance = covariance - np.outer(column, column) / column[index]
    return kept


def _weather(conditions: Floats) -> Weather:
    wind_north, wind_east, current_north, current_east, *_ = conditions.tolist()
    return Weather(
        math.hypot(wind_north, wind_east),
        math.degrees(math.atan2(-wind_east, -wind_north)) % 360,
        math.hypot(current_north, current_east),
        math.degrees(math.atan2(current_east, current_north)) % 360,
    )
