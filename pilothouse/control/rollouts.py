"""Sails plans of thruster commands on the vessel model, and looks for one that touches nothing.

A plan has a row a phase: n thrusts in newtons, then n angles.
"""

import math

import numpy as np

from pilothouse.control.clearance import RADIUS, gap_to
from pilothouse.control.votes import VELOCITY_EAST, VELOCITY_NORTH
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.hydrodynamics import acceleration, thrust_wrench

# The step at which each phase ends.
_PHASES = (4, 9, 17, 30)
PHASES, STEPS = len(_PHASES), _PHASES[-1]
# The columns of `terms`, and the rows of `drives`, which has a plan's columns.
STEP, HALF_LENGTH, HALF_BEAM, ROOM, PUSH_NORTH, PUSH_EAST, PUSH_YAW = range(7)
# Each step adds PULL a metre from the goal, and DREAD more if the hull would touch.
GOAL_NORTH, GOAL_EAST, PULL, DREAD, CURRENT_NORTH, CURRENT_EAST = range(7, 13)
LOWEST, HIGHEST, LAG, RATE = range(4)


@compiled
def hull_gap(hazards: Floats, x: float, y: float, cos: float, sin: float, terms: Floats) -> float:
    """From the hull's own rectangle, and below zero by how far it overlaps."""
    least, long, wide = math.inf, terms[HALF_LENGTH], terms[HALF_BEAM]
    for row in range(len(hazards)):
        north = (hazards[row, 0] + hazards[row, 2]) / 2 - x
        east = (hazards[row, 1] + hazards[row, 3]) / 2 - y
        ahead, aside = north * cos + east * sin, east * cos - north * sin
        north, east = hazards[row, 2] - hazards[row, 0], hazards[row, 3] - hazards[row, 1]
        along, across = (north * cos + east * sin) / 2, (east * cos - north * sin) / 2
        beyond, beside = abs(ahead) - abs(along) - long, abs(aside) - abs(across) - wide
        gap = math.sqrt(beyond**2 + beside**2) if min(beyond, beside) > 0 else max(beyond, beside)
        if along or across:
            apart = abs(ahead * across - aside * along) - long * abs(across) - wide * abs(along)
            gap = max(gap, apart / math.sqrt(along**2 + across**2))
        least = min(least, gap - hazards[row, RADIUS])
    return float(least)


@compiled
def within_reach(hazards: Floats, motion: Floats, terms: Floats) -> Floats:
    """The fixed hazards that the boat could touch before its plan ends."""
    size = math.hypot(terms[HALF_LENGTH], terms[HALF_BEAM])
    reach = 2 * size + terms[ROOM] + math.hypot(motion[3], motion[4]) * terms[STEP] * STEPS / 2
    near, count = np.empty_like(hazards), 0
    for row in range(len(hazards)):
        fixed = not (hazards[row, VELOCITY_NORTH] or hazards[row, VELOCITY_EAST])
        if fixed and gap_to(hazards, row, motion[0], motion[1]) < reach:
            near[count] = hazards[row]
            count += 1
    return near[:count]


@compiled
def danger(
    plan: Floats,
    lead: Floats,
    start: Floats,
    hazards: Floats,
    hull: Floats,
    thrusters: Floats,
    drives: Floats,
    terms: Floats,
    to_beat: float,
    costs: Floats,
) -> float:
    """Zero if the hull keeps its room. `lead` has a command for each step before the plan's.

    `start` is the boat's motion, then what its drives are doing. `costs` is filled with the two
    terms that each step adds.
    """
    x, y, heading, u, v, r = start[:6]
    now, h, count = start[6:].copy(), terms[STEP], len(thrusters)
    midway = np.empty_like(now)
    thrust, angles = midway[:count], midway[count:]
    total, phase = 0.0, 0
    cos, sin = math.cos(heading), math.sin(heading)
    u -= terms[CURRENT_NORTH] * cos + terms[CURRENT_EAST] * sin
    v -= terms[CURRENT_EAST] * cos - terms[CURRENT_NORTH] * sin
    for step in range(STEPS):
        phase += step == _PHASES[phase]
        for k in range(len(now)):
            wanted = lead[step, k] if step < len(lead) else plan[phase, k]
            most = drives[RATE, k] * h
            move = min(most, max(-most, (wanted - now[k]) * h / (h + drives[LAG, k] / 2)))
            midway[k], now[k] = now[k] + move / 2, now[k] + move
        force_x, force_y, moment = thrust_wrench(thrusters, thrust, angles, u, v, r)
        force_x += terms[PUSH_NORTH] * cos + terms[PUSH_EAST] * sin
        force_y += terms[PUSH_EAST] * cos - terms[PUSH_NORTH] * sin
        for _ in range(2):
            du, dv, dr = acceleration(hull, u, v, r, force_x, force_y, moment + terms[PUSH_YAW])
            u, v, r = u + du * h / 2, v + dv * h / 2, r + dr * h / 2
            x, y = x + (u * cos - v * sin) * h / 2, y + (u * sin + v * cos) * h / 2
            heading += r * h / 2
            cos, sin = math.cos(heading), math.sin(heading)
        x, y = x + terms[CURRENT_NORTH] * h, y + terms[CURRENT_EAST] * h
        # The further ahead, the less sure the forecast, and the more room it must show.
        wanted_room = terms[ROOM] * (0.7 + 0.6 * step / STEPS)
        short = max(0.0, 1 - hull_gap(hazards, x, y, cos, sin, terms) / wanted_room)
        away = math.sqrt((x - terms[GOAL_NORTH]) ** 2 + (y - terms[GOAL_EAST]) ** 2)
        costs[2 * step] = short * short + terms[DREAD] * short**6
        costs[2 * step + 1] = terms[PULL] * away
        total += costs[2 * step] + costs[2 * step + 1]
        if total >= to_beat:
            break
    return total


@compiled
def improve(
    plan: Floats,
    lead: Floats,
    start: Floats,
    hazards: Floats,
    hull: Floats,
    thrusters: Floats,
    drives: Floats,
    terms: Floats,
    chances: Floats,
) -> float:
    """Changes `plan` until it is safe, or every row of `chances` has been tried. Gives its danger.

    A row holds numbers from 0 to 1: two pick the phases, one the boldness, and the rest a command.
    """
    costs = np.empty(2 * STEPS)
    least = danger(plan, lead, start, hazards, hull, thrusters, drives, terms, math.inf, costs)
    for row in range(len(chances)):
        if least == 0:
            break
        trial = plan.copy()
        first, boldness = int(chances[row, 0] ** 2 * PHASES), chances[row, 2]
        for phase in range(first, first + 1 + int(chances[row, 1] * (PHASES - first))):
            for k in range(plan.shape[1]):
                low, high = drives[LOWEST, k], drives[HIGHEST, k]
                change = (high - low) * (chances[row, 3 + k] - 0.5)
                wanted = 1.3 * change if boldness > 0.5 else plan[phase, k] + boldness * change
                trial[phase, k] = min(high, max(low, wanted + (boldness > 0.5) * (low + high) / 2))
        value = danger(trial, lead, start, hazards, hull, thrusters, drives, terms, least, costs)
        if value < least:
            least, plan[:] = value, trial
    return least
