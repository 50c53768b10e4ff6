"""Where a ray meets a solid, in the solid's own axes."""

import math

from pilothouse.sim.solids import BOX, CYLINDER, DECK, ELLIPSOID
from pilothouse.world.compiled import Floats, innermost

Triple = tuple[float, float, float]

_MISS = (math.inf, 0.0)


@innermost
def hit(shape: float, halves: Triple, origin: Triple, way: Triple) -> tuple[float, float]:
    """How far along a ray a solid is, and how squarely it is met. A deck is its bounding box."""
    if shape == DECK:
        reach = -origin[2] / max(1e-9, way[2])
        north, east = origin[0] + reach * way[0], origin[1] + reach * way[1]
        return (reach, way[2]) if abs(north) < halves[0] and abs(east) < halves[1] else _MISS
    enter, leave, squareness = -math.inf, math.inf, 0.0
    flat_axes = 3 if shape == BOX else 1 if shape == CYLINDER else 0
    for axis in range(2, 2 - flat_axes, -1):
        slope = way[axis] if way[axis] else 1e-12
        half = math.copysign(halves[axis], slope)
        if (-half - origin[axis]) / slope > enter:
            enter, squareness = (-half - origin[axis]) / slope, abs(slope)
        leave = min(leave, (half - origin[axis]) / slope)
        if enter > leave:
            return _MISS
    if shape != BOX:
        a, b, c = 1e-12, 0.0, -1.0
        for axis in range(3 if shape == ELLIPSOID else 2):
            start, slope = origin[axis] / halves[axis], way[axis] / halves[axis]
            a, b, c = a + slope * slope, b + start * slope, c + start * start
        if b * b <= a * c:
            return _MISS
        root = math.sqrt(b * b - a * c)
        if (-b - root) / a > enter:
            enter, squareness = (-b - root) / a, root / math.sqrt(a)
        leave = min(leave, (root - b) / a)
    return (enter, squareness) if enter <= leave else _MISS


@innermost
def encloses(corners: Floats, first: int, last: int, north: float, east: float) -> bool:
    inside = False
    for index in range(first, last):
        n1, e1 = corners[index, 0], corners[index, 1]
        n2, e2 = corners[index + 1, 0], corners[index + 1, 1]
        if (e1 > east) != (e2 > east) and north < n1 + (east - e1) * (n2 - n1) / (e2 - e1):
            inside = not inside
    return inside
