"""Minion's ten features, from the cells that an object's returns have filled in the last 4 s."""

import math

import numpy as np

from pilothouse.perception.lidar.candidates import MEMORY_SECONDS, STORED, WHEN
from pilothouse.perception.lidar.placing import EAST, HEIGHT, NORTH
from pilothouse.world.compiled import Floats, Ints, compiled
from pilothouse.world.raw_messages import INTENSITY

FEATURES = (
    "max_intensity",
    "min_intensity",
    "mean_intensity",
    "intensity_deviation",
    "height",
    "cells",
    "perimeter",
    "area",
    "minor_axis",
    "major_axis",
)

_CELL = 0.05
_WAYS = 8
# The extremes leave out this share at each end, which a splash may have added.
_TRIM = 0.03


@compiled
def describe(rows: Floats, stored: Floats, chosen: Ints, time: float) -> Floats:
    """A row of features for each chosen candidate."""
    features = np.zeros((len(chosen), len(FEATURES)))
    for index, candidate in enumerate(chosen):
        returns = stored[candidate, : int(min(rows[candidate, STORED], stored.shape[1]))]
        returns = returns[returns[:, WHEN] >= time - MEMORY_SECONDS]
        if len(returns):
            _describe(returns, features[index])
    return features


@compiled
def _describe(returns: Floats, out: Floats) -> None:
    count = len(returns)
    first, last = int(_TRIM * count), count - 1 - int(_TRIM * count)
    intensities = np.sort(returns[:, INTENSITY])
    out[0], out[1] = intensities[last], intensities[first]
    out[2], out[3] = intensities.mean(), intensities.std()
    out[4] = max(0.0, np.sort(returns[:, HEIGHT])[last])
    cells = np.empty(count, dtype=np.int64)
    for index in range(count):
        cells[index] = 0
        for axis in (NORTH, EAST, HEIGHT):
            cells[index] = 4096 * cells[index] + math.floor(returns[index, axis] / _CELL)
    out[5] = len(np.unique(cells))
    # The convex outline, from how far the returns reach in each of 16 directions.
    reaches = np.empty(2 * _WAYS)
    for way in range(_WAYS):
        angle = math.pi * way / _WAYS
        along = returns[:, NORTH] * math.cos(angle) + returns[:, EAST] * math.sin(angle)
        reaches[way], reaches[way + _WAYS] = along.max() + _CELL / 2, _CELL / 2 - along.min()
    widths, step = reaches[:_WAYS] + reaches[_WAYS:], math.pi / _WAYS
    for way in range(2 * _WAYS):
        beside = reaches[way - 1] + reaches[(way + 1) % (2 * _WAYS)]
        side = (beside - 2 * reaches[way] * math.cos(step)) / math.sin(step)
        out[6] += side
        out[7] += side * reaches[way] / 2
    out[8], out[9] = widths.min(), widths.max()
