"""Distances from the hull to obstacles. Every obstacle is a capsule: a line grown by a radius."""

import math

import numpy as np

from pilothouse.world.compiled import Floats, compiled

# A capsule's row: north and east of one end, of the other end, and then its radius.
RADIUS = 4
FAR = 1e6


def hull_discs(length: float, beam: float) -> Floats:
    """Discs along the keel that cover the hull: their radius, then how far forward each lies."""
    count = math.ceil(length / beam) + 1
    offsets = [(index + 0.5) / count * length - length / 2 for index in range(count)]
    return np.array([math.hypot(length / count, beam) / 2, *offsets])


@compiled
def gap_to(capsules: Floats, row: int, north: float, east: float) -> float:
    x, y = north - capsules[row, 0], east - capsules[row, 1]
    dx, dy = capsules[row, 2] - capsules[row, 0], capsules[row, 3] - capsules[row, 1]
    squared = dx * dx + dy * dy
    if squared > 0:
        share = min(1.0, max(0.0, (x * dx + y * dy) / squared))
        x, y = x - share * dx, y - share * dy
    return float(math.sqrt(x * x + y * y) - capsules[row, RADIUS])


@compiled
def hull_gap_to(
    capsules: Floats, row: int, discs: Floats, north: float, east: float, cos: float, sin: float
) -> float:
    least = FAR
    for disc in range(1, len(discs)):
        least = min(
            least, gap_to(capsules, row, north + discs[disc] * cos, east + discs[disc] * sin)
        )
    return float(least - discs[0])


@compiled
def hull_gap(capsules: Floats, discs: Floats, north: float, east: float, heading: float) -> float:
    cos, sin = math.cos(heading), math.sin(heading)
    least = FAR
    for row in range(len(capsules)):
        if gap_to(capsules, row, north, east) - discs[-1] - discs[0] < least:
            least = min(least, hull_gap_to(capsules, row, discs, north, east, cos, sin))
    return least


@compiled
def hull_gaps(capsules: Floats, discs: Floats, poses: Floats) -> Floats:
    gaps = np.empty(len(poses))
    for index in range(len(poses)):
        gaps[index] = hull_gap(capsules, discs, poses[index, 0], poses[index, 1], poses[index, 2])
    return gaps


@compiled
def gather_near(capsules: Floats, north: float, east: float, reach: float, into: Floats) -> Floats:
    """The capsules within reach of a point, as a view of `into`."""
    count = 0
    for row in range(len(capsules)):
        if gap_to(capsules, row, north, east) <= reach:
            for column in range(capsules.shape[1]):
                into[count, column] = capsules[row, column]
            count += 1
    return into[:count]
