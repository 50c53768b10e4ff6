"""Reactive behaviours vote over course and speed, by sailing each choice a few seconds ahead."""

import math
from typing import NamedTuple

import numpy as np

from pilothouse.control.clearance import gap_to, hull_gap_to
from pilothouse.world.compiled import Floats, compiled

# A hazard's row is a capsule, then its velocity north and east, then whose concern it is.
VELOCITY_NORTH, VELOCITY_EAST, BEHAVIOUR = 5, 6, 7
FOLLOW, AVOID, CHANNEL, FENCE = range(4)
STEPS, STEP_SECONDS = 24, 0.5
_COURSES = 24
# A mover's future is less certain the further off it is.
_DOUBT_PER_SECOND = 0.08


class Agility(NamedTuple):
    cruise_speed: float
    reverse_speed: float
    yaw_rate: float
    acceleration: float
    braking: float
    turn_gain: float
    holds_sway: bool
    # The sway equation, divided through by the sway mass.
    mass_ratio: float
    linear_slip: float
    quadratic_slip: float
    push_north: float
    push_east: float
    fixed_margin: float
    moving_margin: float
    fixed_horizon: float


@compiled
def risk(poses: Floats, hazards: Floats, discs: Floats, weights: Floats, agility: Agility) -> float:
    """The weighted votes against a future: zero while it keeps every margin."""
    total = 0.0
    for row in range(len(hazards)):
        drift_north, drift_east = hazards[row, VELOCITY_NORTH], hazards[row, VELOCITY_EAST]
        moving = drift_north != 0 or drift_east != 0
        margin = agility.moving_margin if moving else agility.fixed_margin
        worst = summed = 0.0
        for step in range(len(poses)):
            time = step * STEP_SECONDS
            if not moving and time > agility.fixed_horizon:
                break
            north, east = poses[step, 0] - drift_north * time, poses[step, 1] - drift_east * time
            doubt = _DOUBT_PER_SECOND * time if moving else 0.0
            if gap_to(hazards, row, north, east) - discs[0] - discs[-1] - doubt > margin:
                continue
            cos, sin = math.cos(poses[step, 2]), math.sin(poses[step, 2])
            gap = hull_gap_to(hazards, row, discs, north, east, cos, sin)
            if step == 0 and not moving:
                # Already inside the margin, as in a berth: only getting closer counts.
                margin = min(margin, gap - 0.25 * abs(gap) - 0.01)
            elif step > 0 and gap - doubt < margin:
                scale = agility.moving_margin if moving else agility.fixed_margin
                depth = min(2.0, (margin - gap + doubt) / scale) ** 2 + (2.0 if gap < 0 else 0.0)
                urgent = depth / (1 + time / 2)
                worst, summed = max(worst, urgent), summed + urgent
        total += weights[int(hazards[row, BEHAVIOUR])] * (worst + summed / 8)
    return total


@compiled
def sail(motion: Floats, course: float, speed: float, agility: Agility, poses: Floats) -> None:
    """Fills `poses` with a rough forecast of steering a course at a speed."""
    north, east, heading, surge, sway, rate = (
        motion[0],
        motion[1],
        motion[2],
        motion[3],
        motion[4],
        motion[5],
    )
    h = STEP_SECONDS / 2
    for step in range(len(poses)):
        poses[step, 0], poses[step, 1], poses[step, 2] = north, east, heading
        for _ in range(2):
            error = (course - heading + math.pi) % math.tau - math.pi
            wanted = min(agility.yaw_rate, max(-agility.yaw_rate, agility.turn_gain * error))
            rate += 0.4 * (wanted - rate)
            change = speed * max(0.0, math.cos(error)) ** 2 - surge
            surge += min(agility.acceleration * h, max(-agility.braking * h, 0.4 * change))
            heading += rate * h
            cos, sin = math.cos(heading), math.sin(heading)
            if speed == 0 and agility.holds_sway:
                sway *= 0.85
            else:
                # Implicit in the drag, to be stable with a step this long.
                pushed = agility.push_east * cos - agility.push_north * sin
                sway += (pushed - agility.mass_ratio * surge * rate) * h
                sway /= 1 + (agility.linear_slip + agility.quadratic_slip * abs(sway)) * h
            north += (surge * cos - sway * sin) * h
            east += (surge * sin + sway * cos) * h


@compiled
def elect(
    motion: Floats,
    intent: Floats,
    last_choice: Floats,
    hazards: Floats,
    discs: Floats,
    weights: Floats,
    agility: Agility,
) -> tuple[float, float]:
    """The winning course and speed, or NaN if carrying on as intended wins."""
    poses = np.empty((STEPS, 3))
    least = risk(intent, hazards, discs, weights, agility)
    winner = (math.nan, math.nan)
    cruise = agility.cruise_speed
    for spoke in range(-1, _COURSES):
        course = motion[2] + math.tau * spoke / _COURSES if spoke >= 0 else last_choice[0]
        for speed in (1.15 * cruise, 0.6 * cruise, 0.3 * cruise, 0.0, -agility.reverse_speed):
            if math.isnan(course) or (speed <= 0 and math.cos(course - motion[2]) < 0.4):
                continue
            sail(motion, course, speed, agility, poses)
            astray = 0.0
            for step in (4, 8):
                miss = math.hypot(
                    poses[step, 0] - intent[step, 0], poses[step, 1] - intent[step, 1]
                )
                astray += miss / (cruise * step * STEP_SECONDS) / 2
            # Changing its mind costs a little, or the boat would dither dead ahead of a buoy.
            loyal = spoke < 0 and speed == last_choice[1]
            against = weights[FOLLOW] * (astray + 0.1 * (1 - math.cos(course - motion[2])))
            against += weights[FOLLOW] * (0.05 if loyal else 0.15)
            if against < least:
                against += risk(poses, hazards, discs, weights, agility)
            if against < least:
                least, winner = against, (course, speed)
    return winner


@compiled
def forecast(motion: Floats, times: Floats, poses: Floats, now: float, held: float) -> Floats:
    """Where following a trajectory will take the boat, with its present error dying away."""
    future = np.empty((STEPS, 3))
    index = 0
    for step in range(STEPS):
        time = min(times[-1], now + step * STEP_SECONDS)
        while index < len(times) - 2 and times[index + 1] <= time:
            index += 1
        share = (time - times[index]) / max(1e-9, times[index + 1] - times[index])
        for axis in range(3):
            future[step, axis] = poses[index, axis] + share * (
                poses[index + 1, axis] - poses[index, axis]
            )
        if not math.isnan(held):
            future[step, 2] = held
    cos, sin = math.cos(motion[2]), math.sin(motion[2])
    velocity = (motion[3] * cos - motion[4] * sin, motion[3] * sin + motion[4] * cos, motion[5])
    for axis in range(3):
        error = motion[axis] - future[0, axis]
        if axis == 2:
            error = (error + math.pi) % math.tau - math.pi
        growth = velocity[axis] - (future[1, axis] - future[0, axis]) / STEP_SECONDS
        for step in range(STEPS):
            time = step * STEP_SECONDS
            # An error in heading is mostly crabbing, which lasts.
            lasting = math.exp(-time / (10 if axis == 2 else 3))
            future[step, axis] += error * lasting + growth * time * math.exp(-time / 1.5)
    return future
