"""Hybrid A*: a search over the arcs that the boat can really sail, ahead, astern or pivoting."""

import heapq
import math
from typing import NamedTuple

import numpy as np

from pilothouse.control.clearance import gather_near, hull_gap
from pilothouse.control.planning.field import CLOSED, cost_at, crowding, off_centre_cost
from pilothouse.world.compiled import Floats, compiled, wrap

AHEAD, PIVOT, ASTERN = 1, 0, -1
X, Y, HEADING, GEAR, COST, SPEED, STAGE, PARENT = range(8)
MAX_NODES = 120_000
_HEADING_BINS = 48
# Leaning on the estimate finds a path far sooner, and smoothing wins back most of the loss.
_GREED = 1.25
_STEEPEST_CROSSING = math.radians(55)
# The share of a line that a path may cross, so that a boat a little off its path still does.
USABLE = 0.75


class Rules(NamedTuple):
    step: float
    cell: float
    margin: float
    least_margin: float
    # Near the start the boat may be as close to things as it already is.
    start_margin: float
    start_reach: float
    braking: float
    # A hull has to swing and start to skid before its track bends.
    seconds_to_answer: float
    stop_cost: float
    # NaN unless the hull keeps one heading whichever way it moves.
    held_heading: float


@compiled
def search(
    start: Floats,
    goal: Floats,
    moves: Floats,
    lines: Floats,
    costs: Floats,
    capsules: Floats,
    discs: Floats,
    rules: Rules,
) -> Floats:
    """The path as rows of X, Y, HEADING and GEAR; no rows if there is none.

    `start` is x, y, heading and speed; `goal` is x, y and heading or NaN; a move is gear, turn,
    top speed and cost; `costs` has one grid for each line still to cross, and one for the goal.
    """
    nodes = np.empty((MAX_NODES, 8))
    for column, value in enumerate((start[0], start[1], start[2], 1.0, 0.0, start[3], 0.0, -1.0)):
        nodes[0, column] = value
    count, frontier, done = 1, [(0.0, 0)], {-1}
    scratch = np.empty_like(capsules)
    reach = 2 * rules.step + discs[0] + discs[-1] + rules.margin
    while frontier and count + len(moves) <= MAX_NODES:
        _, index = heapq.heappop(frontier)
        x, y, heading, gear, cost, speed, stage, _ = nodes[index]
        key = _key(x, y, heading, int(stage), rules.step)
        if key in done:
            continue
        done.add(key)
        near = gather_near(capsules, x, y, reach, scratch)
        sailed = math.hypot(x - start[0], y - start[1])
        leaving = sailed < rules.start_reach
        committed = sailed + rules.step / 2 < start[3] * rules.seconds_to_answer
        least = rules.start_margin if leaving else rules.least_margin
        if stage == len(lines) and _can_finish(x, y, heading, goal, near, discs, least, rules):
            return _trace_back(nodes, index)
        downhill = _downhill(costs[int(stage)], x, y, rules.cell)
        for move in range(len(moves)):
            new_gear, turn, top_speed, price = moves[move]
            if speed > 1.25 * (top_speed if new_gear == AHEAD else 0.25) or (committed and turn):
                continue
            run = new_gear * rules.step
            new_x = x + run * math.cos(heading + turn / 2)
            new_y = y + run * math.sin(heading + turn / 2)
            gap = min(
                _gap(near, discs, (x + new_x) / 2, (y + new_y) / 2, heading + turn / 2, rules),
                _gap(near, discs, new_x, new_y, heading + turn, rules),
            )
            new_stage, toll = _cross(lines, int(stage), x, y, new_x, new_y, heading + turn)
            if gap < least or new_stage < 0:
                continue
            to_go = cost_at(costs[new_stage], rules.cell, new_x, new_y)
            if to_go >= CLOSED and leaving:
                to_go = _cost_nearby(costs[new_stage], new_x, new_y, rules)
            if to_go >= CLOSED or _key(new_x, new_y, heading + turn, new_stage, rules.step) in done:
                continue
            price += rules.step * (crowding(gap, rules.margin) - 1) + toll
            if new_gear != gear and index > 0:
                price += rules.stop_cost
            slowest = math.sqrt(max(0.0, speed * speed - 2 * rules.braking * rules.step))
            row = (new_x, new_y, heading + turn, new_gear, cost + price, slowest)
            for column in range(6):
                nodes[count, column] = row[column]
            nodes[count, STAGE], nodes[count, PARENT] = new_stage, index
            if not math.isnan(downhill):
                # A turn that must be made some time is best made now.
                askew = wrap(heading + turn - downhill)
                to_go += rules.step * abs(askew)
            heapq.heappush(frontier, (cost + price + _GREED * to_go, count))
            count += 1
    return np.empty((0, 4))


@compiled
def _key(x: float, y: float, heading: float, stage: int, step: float) -> int:
    turn = int((heading / math.tau + 1000) * _HEADING_BINS + 0.5) % _HEADING_BINS
    place = int(x / (0.7 * step) + 100) * 8192 + int(y / (0.7 * step) + 100)
    return ((stage * 8192 * 8192) + place) * _HEADING_BINS + turn


@compiled
def _gap(near: Floats, discs: Floats, x: float, y: float, course: float, rules: Rules) -> float:
    heading = course if math.isnan(rules.held_heading) else rules.held_heading
    return hull_gap(near, discs, x, y, heading)


@compiled
def _downhill(costs: Floats, x: float, y: float, cell: float) -> float:
    """The way that the cost falls, or NaN beside a closed cell."""
    back, on = cost_at(costs, cell, x - cell, y), cost_at(costs, cell, x + cell, y)
    left, right = cost_at(costs, cell, x, y - cell), cost_at(costs, cell, x, y + cell)
    return math.nan if max(back, on, left, right) >= CLOSED else math.atan2(left - right, back - on)


@compiled
def _cost_nearby(costs: Floats, x: float, y: float, rules: Rules) -> float:
    """A boat hard against something is in a closed cell, so it takes the cost of open ones."""
    best = CLOSED
    for dx in (-1.5, 0.0, 1.5):
        for dy in (-1.5, 0.0, 1.5):
            best = min(best, cost_at(costs, rules.cell, x + dx * rules.cell, y + dy * rules.cell))
    return best + rules.step


@compiled
def _cross(
    lines: Floats, stage: int, x: float, y: float, new_x: float, new_y: float, heading: float
) -> tuple[int, float]:
    """The stage after a move, or -1 if it takes the next line badly, and the cost of crossing."""
    if stage == len(lines):
        return stage, 0.0
    centre_x, centre_y, normal, half_width = lines[stage]
    cos, sin = math.cos(normal), math.sin(normal)
    before = (x - centre_x) * cos + (y - centre_y) * sin
    after = (new_x - centre_x) * cos + (new_y - centre_y) * sin
    aside = abs((new_y - centre_y) * cos - (new_x - centre_x) * sin)
    if (before < 0) == (after < 0) or aside > half_width:
        return stage, 0.0
    glancing = math.cos(heading - normal) < math.cos(_STEEPEST_CROSSING)
    if after < 0 or glancing or aside > USABLE * half_width:
        return -1, 0.0
    return stage + 1, off_centre_cost(aside, half_width)


@compiled
def _can_finish(
    x: float,
    y: float,
    heading: float,
    goal: Floats,
    near: Floats,
    discs: Floats,
    least: float,
    rules: Rules,
) -> bool:
    """Whether the boat can close the last of the way and then turn to the goal's heading."""
    if math.hypot(goal[0] - x, goal[1] - y) > 0.6 * rules.step:
        return False
    turn = 0.0 if math.isnan(goal[2]) else wrap(goal[2] - heading)
    for part in range(9):
        if _gap(near, discs, goal[0], goal[1], heading + turn * part / 8, rules) < least:
            return False
    return True


@compiled
def _trace_back(nodes: Floats, index: int) -> Floats:
    chain = [index]
    while nodes[chain[-1], PARENT] >= 0:
        chain.append(int(nodes[chain[-1], PARENT]))
    path = np.empty((len(chain), 4))
    for row in range(len(chain)):
        for column in range(4):
            path[row, column] = nodes[chain[len(chain) - 1 - row], column]
    return path
