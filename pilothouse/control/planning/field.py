"""A grid of the cost to the goal, ignoring heading. It guides the search round obstacles.

The grid's first cell is at the origin of whatever frame the capsules are given in.
"""

import math

import numpy as np

from pilothouse.control.clearance import FAR, RADIUS, gap_to
from pilothouse.world.compiled import Floats, compiled

CLOSED = 1e9
_CROWDING_COST = 4.0
_SQUEEZING_COST = 25.0
# Half of a 16-cell neighbourhood; the backward sweep uses its mirror image.
_NEIGHBOURS = ((0, -1), (-1, -1), (-1, 0), (-1, 1), (-1, -2), (-1, 2), (-2, -1), (-2, 1))
_BORDER = 2


@compiled
def crowding(gap: float, margin: float) -> float:
    """How much dearer a metre is with the hull this close to something. The margin is graded, so
    it shrinks where the water is tight.
    """
    near, squeezed = max(0.0, 1.0 - gap / margin), max(0.0, 1.0 - 2 * gap / margin)
    return 1.0 + _CROWDING_COST * near**2 + _SQUEEZING_COST * squeezed**2


@compiled
def gap_grid(capsules: Floats, rows: int, columns: int, cell: float, reach: float) -> Floats:
    gaps = np.full((rows, columns), FAR)
    for row in range(len(capsules)):
        x1, y1, x2, y2 = capsules[row, 0], capsules[row, 1], capsules[row, 2], capsules[row, 3]
        grown = reach + capsules[row, RADIUS]
        first_j = max(0, int((min(y1, y2) - grown) / cell))
        last_j = min(columns, int((max(y1, y2) + grown) / cell) + 2)
        for i in range(max(0, int((min(x1, x2) - grown) / cell)), rows):
            if i * cell > max(x1, x2) + grown:
                break
            j = first_j
            while j < last_j:
                gap = gap_to(capsules, row, i * cell, j * cell)
                gaps[i, j] = min(gaps[i, j], gap)
                j += max(1, int((gap - reach) / cell))
    return gaps


@compiled
def price_grid(
    gaps: Floats, cell: float, half_beam: float, margins: tuple[float, float], escape: Floats
) -> Floats:
    """The cost of a metre in each cell. Near `escape` (x, y, reach) the boat may squeeze out."""
    margin, least_margin = margins
    # Thinner than this, a wall could be jumped by a knight's move.
    thinnest = 1.15 * cell
    closed_below = max(thinnest, half_beam + least_margin - cell / 2)
    prices = np.full(gaps.shape, CLOSED)
    for i in range(_BORDER, gaps.shape[0] - _BORDER):
        for j in range(_BORDER, gaps.shape[1] - _BORDER):
            gap = gaps[i, j]
            if gap >= closed_below or (
                gap >= thinnest
                and math.hypot(i * cell - escape[0], j * cell - escape[1]) < escape[2]
            ):
                prices[i, j] = crowding(gap - half_beam, margin)
    return prices


@compiled
def spread(costs: Floats, prices: Floats, cell: float) -> None:
    """Fills `costs` outward from its seeded cells, by raster sweeps until nothing much changes."""
    rows, columns = costs.shape
    lengths = np.array([cell * math.hypot(di, dj) for di, dj in _NEIGHBOURS])
    # A row is swept again only if it or a row beside it has changed.
    changed_in = np.zeros(rows + 2, np.int64)
    for sweep in range(1, 400):
        way = 1 if sweep % 2 else -1
        busy = False
        for across in range(_BORDER, rows - _BORDER):
            i = across if way > 0 else rows - 1 - across
            if max(changed_in[i], changed_in[i - way], changed_in[i - 2 * way]) < sweep - 2:
                continue
            for along in range(_BORDER, columns - _BORDER):
                j = along if way > 0 else columns - 1 - along
                price, best = prices[i, j], costs[i, j]
                if price >= CLOSED:
                    continue
                for k in range(len(_NEIGHBOURS)):
                    di, dj = _NEIGHBOURS[k]
                    best = min(best, costs[i + way * di, j + way * dj] + price * lengths[k])
                if best < costs[i, j] - cell / 4:
                    changed_in[i], busy = sweep, True
                costs[i, j] = best
        if not busy and sweep > 1:
            return


@compiled
def cost_before_line(after: Floats, prices: Floats, cell: float, line: Floats) -> Floats:
    """The cost to the goal for a boat that must first cross a line (x, y, heading, half-width)."""
    costs, walled = np.full(after.shape, CLOSED), prices.copy()
    cos, sin = math.cos(line[2]), math.sin(line[2])
    for i in range(_BORDER, after.shape[0] - _BORDER):
        for j in range(_BORDER, after.shape[1] - _BORDER):
            x, y = i * cell - line[0], j * cell - line[1]
            beyond, aside = x * cos + y * sin, abs(y * cos - x * sin)
            if aside <= line[3] + cell and 0 < beyond <= 2.5 * cell:
                walled[i, j] = CLOSED
            elif aside <= line[3] and -1.5 * cell < beyond <= 0:
                costs[i, j] = after[i, j] + off_centre_cost(aside, line[3])
    spread(costs, walled, cell)
    return costs


@compiled
def off_centre_cost(aside: float, half_width: float) -> float:
    return aside * aside / half_width


@compiled
def cost_at(costs: Floats, cell: float, x: float, y: float) -> float:
    i, j = int(x / cell), int(y / cell)
    if x < 0 or y < 0 or i >= costs.shape[0] - 1 or j >= costs.shape[1] - 1:
        return CLOSED
    total = weights = 0.0
    for di in range(2):
        for dj in range(2):
            if costs[i + di, j + dj] < CLOSED:
                weight = abs(x / cell - i - 1 + di) * abs(y / cell - j - 1 + dj) + 1e-9
                total += weight * costs[i + di, j + dj]
                weights += weight
    return total / weights if weights else CLOSED
