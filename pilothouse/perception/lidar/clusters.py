"""Removes the water's returns, and joins the rest into clusters of neighbouring cells.

A black buoy's returns are as faint and as low as the water's, so no threshold parts them. Instead
the water's density is learnt at each range, and faint returns stay where they are too many for it.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pilothouse.perception.lidar.placing import EAST, HEIGHT, NORTH
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.geometry import Point
from pilothouse.world.raw_messages import INTENSITY
from pilothouse.world.scanners import Lidar

Labels = NDArray[np.int32]

# A cluster's row. Its middle is halfway between its two furthest returns, and `SURPRISE` is how
# unlike water it is. `TALL` counts the returns that are higher than a dock, and their mean follows.
(
    MEAN_NORTH,
    MEAN_EAST,
    MIDDLE_NORTH,
    MIDDLE_EAST,
    EXTENT,
    COUNT,
    TALL,
    TALL_NORTH,
    TALL_EAST,
    MEAN_HEIGHT,
    MEAN_INTENSITY,
    SURPRISE,
) = range(12)
MOST_SURPRISE = 5.0
TALL_HEIGHT = 0.9

_MOST_CELLS_TO_THE_HORIZON = 400
_LEAST_WATER = 0.0005
_MOST_CHANCE_OF_WATER = 0.004
_LEARNING_RATE = 0.05
# A cell counts for no more than this in the water's density, or a buoy would hide itself.
_MOST_COUNTED = 2
_MOST_WEIGHED = 100
_DIRECTIONS = np.array([(math.cos(turn), math.sin(turn)) for turn in np.arange(4) * math.pi / 4])


class Clusters(NamedTuple):
    """`labels` holds each return's row in `rows`, or -1 for water."""

    returns: Floats
    labels: Labels
    rows: Floats


class Clusterer:
    def __init__(self, lidar: Lidar, cell: float) -> None:
        self._cell = max(cell, lidar.range / _MOST_CELLS_TO_THE_HORIZON)
        self._faint = (lidar.water_intensity, lidar.water_height)
        side = 2 * math.ceil(lidar.range / self._cell) + 8
        self._grid = np.full((side, side), -1, dtype=np.int32)
        # Faint returns a cell, for each metre of range.
        self._water = np.zeros(math.ceil(side * self._cell))
        self._sweeps = 0

    def cluster(self, returns: Floats, here: Point) -> Clusters:
        self._sweeps += 1
        rate = max(_LEARNING_RATE, 1 / self._sweeps)
        labels, cells = _bin(returns, *here, self._cell, *self._faint, self._grid)
        surprises = _weigh(cells, len(self._grid), self._cell, self._water, rate)
        rows = _join(cells, surprises, self._grid, labels)
        _rinse(returns, labels, len(rows), *self._faint)
        _measure(returns, labels, rows)
        return Clusters(returns, labels, rows)


@compiled
def _bin(
    returns: Floats, north: float, east: float, size: float, dim: float, low: float, grid: Labels
) -> tuple[Labels, Labels]:
    """Each return's cell; and each cell's row, column, firm returns and faint returns."""
    labels = np.full(len(returns), -1, dtype=np.int32)
    cells, count, side = np.empty((len(returns), 4), dtype=np.int32), 0, len(grid)
    for index in range(len(returns)):
        row = int((returns[index, NORTH] - north) / size + side / 2)
        column = int((returns[index, EAST] - east) / size + side / 2)
        if not (0 < row < side - 1 and 0 < column < side - 1):
            continue
        if grid[row, column] < 0:
            grid[row, column] = count
            cells[count, 0], cells[count, 1], cells[count, 2], cells[count, 3] = row, column, 0, 0
            count += 1
        labels[index] = grid[row, column]
        faint = returns[index, INTENSITY] < dim and returns[index, HEIGHT] < low
        cells[labels[index], 3 if faint else 2] += 1
    return labels, cells[:count]


@compiled
def _weigh(cells: Labels, side: int, size: float, water: Floats, rate: float) -> Floats:
    """How surprising each cell is; zero for one that the water explains."""
    rings, surprises = np.empty(len(cells), dtype=np.int32), np.zeros(len(cells))
    water *= 1 - rate
    for index in range(len(cells)):
        north, east = cells[index, 0] + 0.5 - side / 2, cells[index, 1] + 0.5 - side / 2
        rings[index] = ring = int(size * math.sqrt(north * north + east * east))
        if not cells[index, 2]:
            share_of_ring = size * size / (math.tau * (ring + 0.5))
            water[ring] += rate * min(cells[index, 3], _MOST_COUNTED) * share_of_ring
    log_density = np.log(np.maximum(_LEAST_WATER, water))
    log_factorials = np.cumsum(np.log(np.maximum(1.0, np.arange(_MOST_WEIGHED + 1.0))))
    for index in range(len(cells)):
        faint = min(cells[index, 3], _MOST_WEIGHED)
        # Poisson's first term, with room for the way that returns bunch along a beam's ring.
        log_chance = faint * log_density[rings[index]] + (faint - 1) * math.log(3)
        log_chance -= log_factorials[faint]
        if cells[index, 2]:
            surprises[index] = MOST_SURPRISE
        elif log_chance < math.log(_MOST_CHANCE_OF_WATER):
            surprises[index] = min(MOST_SURPRISE, -log_chance - 3)
    return surprises


@compiled
def _join(cells: Labels, surprises: Floats, grid: Labels, labels: Labels) -> Floats:
    """Turns `labels` from cells into clusters, and leaves the grid empty."""
    joined, stack = np.full(len(cells), -1, dtype=np.int32), np.empty(len(cells), dtype=np.int32)
    greatest, count = np.zeros(len(cells)), 0
    for seed in range(len(cells)):
        if joined[seed] >= 0 or not surprises[seed]:
            continue
        joined[seed], stack[0], waiting = count, seed, 1
        while waiting:
            waiting -= 1
            cell = stack[waiting]
            greatest[count] = max(greatest[count], surprises[cell])
            for row in range(cells[cell, 0] - 1, cells[cell, 0] + 2):
                for column in range(cells[cell, 1] - 1, cells[cell, 1] + 2):
                    other = grid[row, column]
                    if other >= 0 and joined[other] < 0 and surprises[other]:
                        joined[other], stack[waiting] = count, other
                        waiting += 1
        count += 1
    for index in range(len(cells)):
        grid[cells[index, 0], cells[index, 1]] = -1
    for index in range(len(labels)):
        if labels[index] >= 0:
            labels[index] = joined[labels[index]]
    rows = np.zeros((count, SURPRISE + 1))
    rows[:, SURPRISE] = greatest[:count]
    return rows


@compiled
def _rinse(returns: Floats, labels: Labels, count: int, dim: float, low: float) -> None:
    """In a bright cluster, faint returns are the water beside it. In a black one, they are all."""
    lead = np.zeros(count, dtype=np.int32)
    faint = (returns[:, INTENSITY] < dim) & (returns[:, HEIGHT] < low)
    for index in range(len(returns)):
        if labels[index] >= 0:
            lead[labels[index]] += 1 - 2 * faint[index]
    for index in range(len(returns)):
        if faint[index] and labels[index] >= 0 and lead[labels[index]] > 0:
            labels[index] = -1


@compiled
def _measure(returns: Floats, labels: Labels, rows: Floats) -> None:
    reaches = np.full((len(rows), 2 * len(_DIRECTIONS)), -math.inf)
    furthest = np.zeros(reaches.shape, dtype=np.int32)
    for index in range(len(returns)):
        label = labels[index]
        if label < 0:
            continue
        north, east, height = returns[index, NORTH], returns[index, EAST], returns[index, HEIGHT]
        rows[label, MEAN_NORTH] += north
        rows[label, MEAN_EAST] += east
        rows[label, MEAN_HEIGHT] += height
        rows[label, MEAN_INTENSITY] += returns[index, INTENSITY]
        rows[label, COUNT] += 1
        if height > TALL_HEIGHT:
            rows[label, TALL] += 1
            rows[label, TALL_NORTH] += north
            rows[label, TALL_EAST] += east
        for way in range(len(_DIRECTIONS)):
            along = north * _DIRECTIONS[way, 0] + east * _DIRECTIONS[way, 1]
            if along > reaches[label, 2 * way]:
                reaches[label, 2 * way], furthest[label, 2 * way] = along, index
            if -along > reaches[label, 2 * way + 1]:
                reaches[label, 2 * way + 1], furthest[label, 2 * way + 1] = -along, index
    for label in range(len(rows)):
        for column in (MEAN_NORTH, MEAN_EAST, MEAN_HEIGHT, MEAN_INTENSITY):
            rows[label, column] /= rows[label, COUNT]
        for column in (TALL_NORTH, TALL_EAST):
            rows[label, column] /= max(1.0, rows[label, TALL])
        for way in range(len(_DIRECTIONS)):
            one, other = furthest[label, 2 * way], furthest[label, 2 * way + 1]
            north = returns[one, NORTH] - returns[other, NORTH]
            east = returns[one, EAST] - returns[other, EAST]
            extent = math.hypot(north, east)
            if extent >= rows[label, EXTENT]:
                rows[label, EXTENT] = extent
                rows[label, MIDDLE_NORTH] = returns[other, NORTH] + north / 2
                rows[label, MIDDLE_EAST] = returns[other, EAST] + east / 2
