"""Casts a scanner's rays. Each solid is tried only against the rays that could reach it.

`frames` holds the scanner's frame at even steps through the sweep. A column is fired from the
frame of its moment, and `depth` and `shine` hold the nearest hit of each column and beam.
"""

import math

import numpy as np

from pilothouse.sim.intersections import Triple, encloses, hit
from pilothouse.sim.sea import surface
from pilothouse.sim.solids import (
    AFLOAT,
    DECK,
    DENSITY,
    EAST,
    FIRST_CORNER,
    HALF_HEIGHT,
    HALF_LENGTH,
    HALF_WIDTH,
    HEADING,
    LAST_CORNER,
    MATTE,
    NORTH,
    SHAPE,
    SHINE,
    UP,
    VELOCITY_EAST,
    VELOCITY_NORTH,
)
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.raw_messages import Singles
from pilothouse.world.scanners import SWEEP_SECONDS

_RANGE_NOISE = 0.02
# A surface that gives back 10% is seen half the time at this range.
_REACH_AT_TEN_PERCENT = 60.0
_NEAREST = 0.3
# Of the rays that meet the water at 30 degrees or more, this share comes back.
_WATER_SHARE = 0.03
_WATER_SHINE = 3.0


@compiled
def cast(
    solids: Floats,
    corners: Floats,
    trains: Floats,
    time: float,
    frames: Floats,
    beams: Floats,
    spokes: Floats,
    depth: Floats,
    shine: Floats,
    chance: np.random.Generator,
) -> None:
    """`beams` and `spokes` hold the cosine and sine of each elevation and azimuth."""
    columns = len(spokes)
    for solid in solids:
        water = surface(trains, solid[NORTH], solid[EAST], time)
        down = -solid[UP] - solid[AFLOAT] * water
        left, right = _columns_on(solid, down, frames, columns)
        least_dip, most_dip = _dips_on(solid, down, frames)
        shape, density, gloss = solid[SHAPE], solid[DENSITY], solid[SHINE]
        halves = (solid[HALF_LENGTH], solid[HALF_WIDTH], solid[HALF_HEIGHT])
        polygon = (int(solid[FIRST_CORNER]), int(solid[LAST_CORNER]))
        cos, sin = math.cos(solid[HEADING]), math.sin(solid[HEADING])
        for unwrapped in range(left, right + 1):
            column = unwrapped % columns
            start, level, upward = _fan(frames, spokes, column)
            age = SWEEP_SECONDS * (1 - column / columns)
            north = start[0] - solid[NORTH] + solid[VELOCITY_NORTH] * age
            east = start[1] - solid[EAST] + solid[VELOCITY_EAST] * age
            origin = (north * cos + east * sin, east * cos - north * sin, start[2] - down)
            for beam in range(len(beams)):
                ray = _ray(level, upward, beams[beam, 0], beams[beam, 1])
                if ray[2] < least_dip or ray[2] > most_dip:
                    continue
                way = (ray[0] * cos + ray[1] * sin, ray[1] * cos - ray[0] * sin, ray[2])
                reach, squareness = hit(shape, halves, origin, way)
                if not 0 < reach < depth[column, beam] or start[2] + reach * ray[2] > -water:
                    continue
                met = (start[0] + reach * ray[0], start[1] + reach * ray[1])
                if shape == DECK and not encloses(corners, polygon[0], polygon[1], met[0], met[1]):
                    continue
                if density < 1:
                    if chance.random() > density:
                        continue
                    reach += chance.random() * halves[0]
                slant = 1.0 if gloss > MATTE else 0.35 + 0.65 * squareness
                depth[column, beam], shine[column, beam] = reach, gloss * slant


@compiled
def add_water(
    trains: Floats,
    time: float,
    frames: Floats,
    beams: Floats,
    spokes: Floats,
    depth: Floats,
    shine: Floats,
    chance: np.random.Generator,
) -> None:
    """Water mirrors nearly every ray away, and the more surely the flatter the ray."""
    for _ in range(int(_WATER_SHARE * depth.size)):
        column, beam = divmod(int(chance.random() * depth.size), len(beams))
        start, level, upward = _fan(frames, spokes, column)
        ray = _ray(level, upward, beams[beam, 0], beams[beam, 1])
        if ray[2] <= 0 or chance.random() > (2 * ray[2]) ** 2:
            continue
        reach = -start[2] / ray[2]
        reach -= (
            surface(trains, start[0] + reach * ray[0], start[1] + reach * ray[1], time) / ray[2]
        )
        if 0 < reach < depth[column, beam]:
            depth[column, beam], shine[column, beam] = reach, chance.exponential(_WATER_SHINE)


@compiled
def gather(
    beams: Floats, spokes: Floats, depth: Floats, shine: Floats, chance: np.random.Generator
) -> Singles:
    """The returns that are strong enough to be noticed, with their noise."""
    returns, count = np.empty((depth.size, 5), dtype=np.float32), 0
    for column in range(len(spokes)):
        for beam in range(len(beams)):
            reach = depth[column, beam]
            if reach == math.inf or reach < _NEAREST:
                continue
            bright = shine[column, beam] * (0.8 + 0.4 * chance.random())
            weakness = 10 * (reach / _REACH_AT_TEN_PERCENT) ** 2 / (bright + 1e-9)
            if weakness > 0.2 and chance.random() * (1 + weakness**3) > 1:
                continue
            reach += _RANGE_NOISE * chance.standard_normal()
            level = reach * beams[beam, 0]
            returns[count, 0] = level * spokes[column, 0]
            returns[count, 1] = level * spokes[column, 1]
            returns[count, 2] = -reach * beams[beam, 1]
            returns[count, 3] = min(255.0, np.rint(bright))
            returns[count, 4] = SWEEP_SECONDS * (1 - column / len(spokes))
            count += 1
    return returns[:count].copy()


@compiled
def _fan(frames: Floats, spokes: Floats, column: int) -> tuple[Triple, Triple, Triple]:
    """Where a column is fired from, and the two directions that its beams lie between."""
    along = column / len(spokes) * (len(frames) - 1)
    knot, cos, sin = int(along), spokes[column, 0], spokes[column, 1]

    def mixed(row: int, axis: int) -> float:
        before = frames[knot, row, axis]
        return float(before + (along - knot) * (frames[knot + 1, row, axis] - before))

    level = (
        mixed(0, 0) * cos + mixed(0, 1) * sin,
        mixed(1, 0) * cos + mixed(1, 1) * sin,
        mixed(2, 0) * cos + mixed(2, 1) * sin,
    )
    return (
        (mixed(0, 3), mixed(1, 3), mixed(2, 3)),
        level,
        (-mixed(0, 2), -mixed(1, 2), -mixed(2, 2)),
    )


@compiled
def _ray(level: Triple, upward: Triple, cos: float, sin: float) -> Triple:
    return (
        level[0] * cos + upward[0] * sin,
        level[1] * cos + upward[1] * sin,
        level[2] * cos + upward[2] * sin,
    )


@compiled
def _girth(solid: Floats) -> float:
    """The radius that holds a solid throughout a sweep."""
    moved = SWEEP_SECONDS * math.hypot(solid[VELOCITY_NORTH], solid[VELOCITY_EAST])
    return math.hypot(solid[HALF_LENGTH], solid[HALF_WIDTH]) + moved


@compiled
def _columns_on(solid: Floats, down: float, frames: Floats, columns: int) -> tuple[int, int]:
    size = math.hypot(_girth(solid), solid[HALF_HEIGHT])
    left, right, first = math.inf, -math.inf, 0.0
    for knot in range(len(frames)):
        frame = frames[knot]
        north, east = solid[NORTH] - frame[0, 3], solid[EAST] - frame[1, 3]
        below = down - frame[2, 3]
        x = frame[0, 0] * north + frame[1, 0] * east + frame[2, 0] * below
        y = frame[0, 1] * north + frame[1, 1] * east + frame[2, 1] * below
        if math.hypot(x, y) <= size:
            return 0, columns - 1
        spread, azimuth = math.asin(size / math.hypot(x, y)), math.atan2(y, x)
        first = first if knot else azimuth
        azimuth = first + (azimuth - first + math.pi) % math.tau - math.pi
        left, right = min(left, azimuth - spread), max(right, azimuth + spread)
    begin = math.floor(left / math.tau * columns)
    return begin, min(begin + columns - 1, math.ceil(right / math.tau * columns))


@compiled
def _dips_on(solid: Floats, down: float, frames: Floats) -> tuple[float, float]:
    """The least and the greatest sine of a ray's dip, at which it could meet a solid."""
    least, most, girth = 1.0, -1.0, _girth(solid)
    for knot in range(len(frames)):
        level = math.hypot(solid[NORTH] - frames[knot, 0, 3], solid[EAST] - frames[knot, 1, 3])
        for distance in (max(1e-6, level - girth), level + girth):
            for end in (-solid[HALF_HEIGHT], solid[HALF_HEIGHT]):
                below = down + end - frames[knot, 2, 3]
                dip = below / math.hypot(distance, below)
                least, most = min(least, dip), max(most, dip)
    return least, most
