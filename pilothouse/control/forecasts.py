"""Rough forecasts of the boat's poses, for the reactive layer to vote on."""

import math
from typing import NamedTuple

import numpy as np

from pilothouse.world.compiled import Floats, compiled, wrap

STEPS, STEP_SECONDS = 24, 0.5
_SUBSTEP = STEP_SECONDS / 2


class Agility(NamedTuple):
    length: float
    cruise_speed: float
    reverse_speed: float
    yaw_rate: float
    acceleration: float
    braking: float
    turn_gain: float
    track_gain: float
    bandwidth: float
    holds_sway: bool
    # The sway equation, divided through by the sway mass.
    mass_ratio: float
    linear_slip: float
    quadratic_slip: float
    push_north: float
    push_east: float
    # The side force that comes of keeping up a turn, and of changing its rate.
    kick_by_rate: float
    kick_by_change: float
    # The same for keeping up a speed, and for changing it.
    lean_by_speed: float
    lean_by_change: float


@compiled
def _advance(state: Floats, heading: float, speed: float, turning: float, agility: Agility) -> None:
    """Moves north, east, heading, surge, sway and yaw rate on by one substep.

    The factors are fitted to how the shipped boats answer their controllers.
    """
    h, error = _SUBSTEP, wrap(heading - state[2])
    surge, sway, rate = state[3], state[4], state[5]
    fastest = 0.85 * agility.yaw_rate
    wanted = min(fastest, max(-fastest, turning + agility.turn_gain * error))
    # Thrust that swings the bow is not there to change the speed.
    spare = max(0.1, 1 - abs(wanted - rate) / agility.yaw_rate)
    rate += (wanted - rate) * (1 - math.exp(-1.1 * agility.bandwidth * h))
    change = speed * max(0.0, math.cos(error)) ** 2 - surge
    change *= 1 - math.exp(-0.6 * agility.bandwidth * h)
    surge += spare * min(agility.acceleration * h, max(-agility.braking * h, change))
    state[2] += rate * h
    cos, sin = math.cos(state[2]), math.sin(state[2])
    if speed == 0 and agility.holds_sway:
        sway *= 0.85
    else:
        # Implicit in the drag, to be stable with a step this long.
        pushed = agility.push_east * cos - agility.push_north * sin
        pushed += agility.kick_by_rate * rate + agility.kick_by_change * (rate - state[5]) / h
        pushed += agility.lean_by_speed * surge + agility.lean_by_change * (surge - state[3]) / h
        sway += (pushed - agility.mass_ratio * surge * rate) * h
        sway /= 1 + (agility.linear_slip + agility.quadratic_slip * abs(sway)) * h
    state[0] += (surge * cos - sway * sin) * h
    state[1] += (surge * sin + sway * cos) * h
    state[3], state[4], state[5] = surge, sway, rate


@compiled
def sail(motion: Floats, course: float, speed: float, agility: Agility, poses: Floats) -> None:
    """Fills `poses` with what comes of steering a course at a speed."""
    state = motion.copy()
    for step in range(len(poses)):
        for axis in range(3):
            poses[step, axis] = state[axis]
        for _ in range(2):
            _advance(state, course, speed, 0.0, agility)


@compiled
def leader_poses(times: Floats, poses: Floats, now: float, held: float) -> Floats:
    """A trajectory's next poses. `held` is NaN, or the heading that the hull keeps."""
    leader = np.empty((STEPS, 3))
    index = 0
    for step in range(STEPS):
        time = min(times[-1], now + step * STEP_SECONDS)
        while index < len(times) - 2 and times[index + 1] <= time:
            index += 1
        share = (time - times[index]) / max(1e-9, times[index + 1] - times[index])
        for axis in range(3):
            leader[step, axis] = poses[index, axis] + share * (
                poses[index + 1, axis] - poses[index, axis]
            )
        if not math.isnan(held):
            leader[step, 2] = held
    return leader


@compiled
def follow(motion: Floats, leader: Floats, agility: Agility) -> Floats:
    """Where following a leader will take the boat."""
    future = _close_in(motion, leader)
    if agility.holds_sway and _speed_at(leader, 0) < agility.cruise_speed / 2:
        return future
    # At speed, or unable to sway, a boat closes an error only by steering, and skids meanwhile.
    unsettled = math.hypot(motion[0] - leader[0, 0], motion[1] - leader[0, 1]) / agility.length
    north, east = _velocity(motion)
    north -= (leader[1, 0] - leader[0, 0]) / STEP_SECONDS
    east -= (leader[1, 1] - leader[0, 1]) / STEP_SECONDS
    unsettled += math.hypot(north, east) / agility.cruise_speed
    share = min(1.0, 2.5 * unsettled - 0.5)
    if share > 0:
        chased = _chase(motion, leader, agility)
        for step in range(STEPS):
            for axis in range(3):
                change = chased[step, axis] - future[step, axis]
                future[step, axis] += share * (wrap(change) if axis == 2 else change)
    return future


@compiled
def _velocity(motion: Floats) -> tuple[float, float]:
    cos, sin = math.cos(motion[2]), math.sin(motion[2])
    return motion[3] * cos - motion[4] * sin, motion[3] * sin + motion[4] * cos


@compiled
def _close_in(motion: Floats, leader: Floats) -> Floats:
    """The leader's poses, plus the boat's present error dying away."""
    future = leader.copy()
    velocity = (*_velocity(motion), motion[5])
    for axis in range(3):
        error = motion[axis] - leader[0, axis]
        if axis == 2:
            error = wrap(error)
        growth = velocity[axis] - (leader[1, axis] - leader[0, axis]) / STEP_SECONDS
        for step in range(STEPS):
            time = step * STEP_SECONDS
            # An error in heading is mostly crabbing, which lasts.
            lasting = math.exp(-time / (10 if axis == 2 else 3))
            future[step, axis] += error * lasting + growth * time * math.exp(-time / 1.5)
    return future


@compiled
def _speed_at(leader: Floats, step: int) -> float:
    north, east = leader[step + 1, 0] - leader[step, 0], leader[step + 1, 1] - leader[step, 1]
    cos, sin = math.cos(leader[step, 2]), math.sin(leader[step, 2])
    return float(north * cos + east * sin) / STEP_SECONDS


@compiled
def _chase(motion: Floats, leader: Floats, agility: Agility) -> Floats:
    """Sails after the leader, which waits for the boat, much as the tracker would."""
    future, state, progress = np.empty((STEPS, 3)), motion.copy(), 0.0
    for step in range(STEPS):
        for axis in range(3):
            future[step, axis] = state[axis]
        for _ in range(2):
            at = min(STEPS - 2, int(progress))
            share, speed = min(1.0, progress - at), _speed_at(leader, at)
            north = state[0] - leader[at, 0] - share * (leader[at + 1, 0] - leader[at, 0])
            east = state[1] - leader[at, 1] - share * (leader[at + 1, 1] - leader[at, 1])
            turn = leader[at + 1, 2] - leader[at, 2]
            along = leader[at, 2] + share * turn
            cos, sin = math.cos(along), math.sin(along)
            heading, rate = along, turn / STEP_SECONDS
            lag = abs(wrap(along - state[2])) / 0.6
            if abs(speed) > 0.05:
                lookahead = max(0.8 * agility.length, 2 * abs(speed) / agility.track_gain)
                rejoin = math.atan((east * cos - north * sin) / math.copysign(lookahead, speed))
                soon = min(STEPS - 2, at + 1)
                rate = (leader[soon + 1, 2] - leader[soon, 2]) / STEP_SECONDS
                lag = -(north * cos + east * sin) / math.copysign(0.3 * agility.length, speed)
                rate *= min(1.0, max(0.0, 1.0 - lag))
                heading, rate = _steer(state, along - rejoin, speed, rate, agility)
            _advance(state, heading, speed, rate, agility)
            progress += min(1.5, max(0.0, 1.0 - lag)) / 2
    return future


@compiled
def _steer(
    state: Floats, course: float, speed: float, rate: float, agility: Agility
) -> tuple[float, float]:
    """The heading and yaw rate that the tracker would ask for, to make good a course."""
    way = math.copysign(max(abs(state[3]), agility.cruise_speed / 3), speed)
    track = state[2] + math.atan(state[4] / way)
    error = wrap(course - track)
    pointing = min(1.0, max(0.0, abs(error) - 0.3, 1 - 2 * abs(state[3]) / agility.cruise_speed))
    bending = rate + 1.9 * agility.track_gain * error * (1 - pointing)
    pushed = agility.push_east * math.cos(state[2]) - agility.push_north * math.sin(state[2])
    pushed += agility.lean_by_speed * state[3]
    pushed += (agility.kick_by_rate - agility.mass_ratio * way) * bending
    linear, quadratic = agility.linear_slip, agility.quadratic_slip
    skid = 2 * pushed / (linear + math.sqrt(linear**2 + 4 * quadratic * abs(pushed)) + 1e-9)
    crab = min(0.87, max(-0.87, math.atan(skid / way)))
    return track - crab + pointing * error, bending * (1 - pointing) + rate * pointing
