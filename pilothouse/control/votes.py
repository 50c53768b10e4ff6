"""Reactive behaviours vote over course and speed, by sailing each choice a few seconds ahead."""

import math
from typing import NamedTuple

import numpy as np

from pilothouse.control.clearance import RADIUS, gap_to, hull_gap_to
from pilothouse.control.forecasts import STEP_SECONDS, STEPS, Agility, sail
from pilothouse.world.compiled import Floats, compiled

# A hazard's row is a capsule, then its velocity north and east, then whose concern it is.
VELOCITY_NORTH, VELOCITY_EAST, BEHAVIOUR, COLUMNS = 5, 6, 7, 8
FOLLOW, AVOID, CHANNEL, FENCE = range(4)
_COURSES = 24
# A mover's future is less certain the further off it is.
_DOUBT_PER_SECOND = 0.08
# Grazing a buoy now is no way to avoid a vessel that may never come close.
_SURE_THING = 4.0
# Each forecast assumes that its choice is kept. A boat that swaps between equally risky ones only
# wags its bow and drifts, so a new choice's risk counts for more, above all just after a swap.
_FICKLE = 2.0
_RELUCTANCE, _RELUCTANT_SECONDS = 3.0, 0.5


class Margins(NamedTuple):
    fixed: float
    moving: float
    # Fixed things further ahead than this many seconds are the planner's business.
    fixed_horizon: float
    # The share of its gap that a boat already inside the margin may lose without objection.
    leeway: float
    # Whether ending up in a mover's way counts, though it would strike only later.
    far_sighted: bool


class Choice(NamedTuple):
    """A course of NaN means carrying on as intended."""

    course: float = math.nan
    speed: float = math.nan


@compiled
def _intrusion(gap: float, margin: float) -> float:
    return min(2.0, max(0.0, 1 - gap / margin)) ** 2


@compiled
def _risk_beyond(poses: Floats, mover: Floats, reach: float, margin: float) -> float:
    """Without this, running ahead of a mover would always look as safe as stepping aside."""
    time = (STEPS - 1) * STEP_SECONDS
    speed = math.hypot(mover[VELOCITY_NORTH], mover[VELOCITY_EAST])
    cos, sin = mover[VELOCITY_NORTH] / speed, mover[VELOCITY_EAST] / speed
    north, east = poses[-1, 0] - mover[0], poses[-1, 1] - mover[1]
    reached_in = (north * cos + east * sin) / speed
    if not time < reached_in < 3 * time:
        return 0.0
    gap = abs(east * cos - north * sin) - reach - mover[RADIUS]
    return float(_intrusion(gap, margin) / (1 + reached_in / 2))


@compiled
def risk(poses: Floats, hazards: Floats, discs: Floats, weights: Floats, margins: Margins) -> float:
    """The weighted votes against a future: zero while it keeps every margin."""
    total = 0.0
    for row in range(len(hazards)):
        drift_north, drift_east = hazards[row, VELOCITY_NORTH], hazards[row, VELOCITY_EAST]
        moving = drift_north != 0 or drift_east != 0
        margin = margins.moving if moving else margins.fixed
        worst = summed = already = 0.0
        for step in range(len(poses)):
            time = step * STEP_SECONDS
            if not moving and time > margins.fixed_horizon:
                break
            north, east = poses[step, 0] - drift_north * time, poses[step, 1] - drift_east * time
            doubt = _DOUBT_PER_SECOND * time if moving else 0.0
            if gap_to(hazards, row, north, east) - discs[0] - discs[-1] - doubt > margin:
                continue
            cos, sin = math.cos(poses[step, 2]), math.sin(poses[step, 2])
            gap = hull_gap_to(hazards, row, discs, north, east, cos, sin)
            depth = _intrusion(gap - doubt, margin) - already
            if step == 0 and not moving:
                # Already inside the margin, as in a berth: only getting closer counts.
                already = _intrusion(gap - margins.leeway * (abs(gap) + 0.04), margin)
            elif step > 0 and depth > 0:
                urgent = (depth + (2.0 if gap < 0 else 0.0)) / (1 + time / 2)
                worst, summed = max(worst, urgent), summed + urgent
        if moving and margins.far_sighted:
            worst = max(worst, _risk_beyond(poses, hazards[row], discs[0] + discs[-1], margin))
        weight = weights[int(hazards[row, BEHAVIOUR])] * (1.0 if moving else _SURE_THING)
        total += weight * (worst + summed / 8)
    return total


@compiled
def elect(
    motion: Floats,
    intent: Floats,
    last: Choice,
    kept_for: float,
    hazards: Floats,
    discs: Floats,
    weights: Floats,
    agility: Agility,
    margins: Margins,
) -> Choice:
    poses = np.empty((STEPS, 3))
    reluctance = _RELUCTANCE * math.exp(-kept_for / _RELUCTANT_SECONDS)
    least = risk(intent, hazards, discs, weights, margins)
    if not math.isnan(last.course):
        least = _FICKLE * least + reluctance * weights[FOLLOW]
    winner = Choice(math.nan, math.nan)
    cruise = agility.cruise_speed
    for spoke in range(-1, _COURSES):
        course = motion[2] + math.tau * spoke / _COURSES if spoke >= 0 else last.course
        for speed in (1.15 * cruise, 0.6 * cruise, 0.3 * cruise, 0.0, -agility.reverse_speed):
            loyal = spoke < 0 and speed == last.speed
            askew = math.cos(course - motion[2])
            if math.isnan(course) or (speed <= 0 and askew < 0.4 and not loyal):
                continue
            sail(motion, course, speed, agility, poses)
            astray = 0.1 * (1 - askew)
            for step in (4, 8):
                miss = math.hypot(
                    poses[step, 0] - intent[step, 0], poses[step, 1] - intent[step, 1]
                )
                astray += miss / (cruise * step * STEP_SECONDS) / 2
            against = weights[FOLLOW] * (astray + (0.05 if loyal else 0.15 + reluctance))
            if against < least:
                against += risk(poses, hazards, discs, weights, margins) * (1 if loyal else _FICKLE)
            if against < least:
                least, winner = against, Choice(course, speed)
    return winner
