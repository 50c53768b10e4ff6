"""One frame of a camera above the water. A pixel is worked out when it is read.

Perception mostly reads small windows, and whole frames would take most of a run's time. A pixel is
the same whichever window it is read through.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pilothouse.sim.intersections import Triple
from pilothouse.sim.sea import surface
from pilothouse.sim.solids import (
    AFLOAT,
    EAST,
    HALF_HEIGHT,
    HALF_LENGTH,
    HALF_WIDTH,
    HEADING,
    LOOK,
    NORTH,
    UP,
)
from pilothouse.sim.vision.backdrop import BANK_DIP, backdrop, dot, mix, plus, slopes
from pilothouse.sim.vision.daylight import Daylight, Film
from pilothouse.sim.vision.surfaces import COS, DOWN, SIN, WATER, reach_to, shade
from pilothouse.world.compiled import Floats, compiled, innermost
from pilothouse.world.lens import Lens
from pilothouse.world.raw_messages import Picture, Singles

_TILE = 12
_SHUTTER_SECONDS = 0.004
# Where a pixel's rays go, in units of the blur.
_SPREAD = ((-0.35, -0.85), (0.85, -0.35), (0.35, 0.85), (-0.85, 0.35))
_REFLECTED = 0.22
# How far a ripple can swing a mirrored ray.
_MOST_SWING = 0.03


class Scenery(NamedTuple):
    """What stays the same all day."""

    day: Daylight
    ripples: Singles
    shore: Singles
    trains: Floats
    looks: Floats
    corners: Floats


class Moment(NamedTuple):
    time: float
    solids: Floats
    lamps: Floats
    yaw_rate: float = 0.0


class Exposure:
    def __init__(
        self, scenery: Scenery, moment: Moment, lens: Lens, film: Film, frame: Floats
    ) -> None:
        self.shape = (lens.height, lens.width, 3)
        self._of = (scenery, moment, lens, film, frame)

    def __getitem__(self, window: tuple[slice, slice], /) -> Picture:
        rows, columns = (
            np.arange(*part.indices(side)) for part, side in zip(window, self.shape, strict=False)
        )
        scenery, moment, lens, film, frame = self._of
        picture = np.empty((len(rows), len(columns), 3), dtype=np.uint8)
        _expose(*scenery, *moment, film, frame, rays_of(lens), 1 / lens.fx, rows, columns, picture)
        return picture


def solids_at(exposure: Exposure, rows: range, columns: range) -> Floats:
    """For training: the `look` of the solid at each of these pixels, or -1.

    It is the truth, so it is no method of the frame that perception is handed.
    """
    scenery, moment, lens, _, frame = exposure._of
    solids = _lifted(moment.solids, scenery.trains, moment.time)
    rays = np.ascontiguousarray(rays_of(lens)[np.ix_(rows, columns)])
    return _looks(solids, scenery.corners, frame, rays)


@lru_cache(maxsize=8)
def rays_of(lens: Lens) -> Singles:
    rays = np.empty((lens.height, lens.width, 3), dtype=np.float32)
    for row in range(lens.height):
        pixels = np.column_stack([np.arange(lens.width), np.full(lens.width, float(row))])
        rays[row] = lens.rays(pixels)
    return rays


@compiled
def _expose(
    day: Daylight,
    ripples: Singles,
    shore: Singles,
    trains: Floats,
    looks: Floats,
    corners: Floats,
    time: float,
    bare: Floats,
    lamps: Floats,
    yaw_rate: float,
    film: Film,
    frame: Floats,
    rays: Singles,
    pixel: float,
    rows: NDArray[np.intp],
    columns: NDArray[np.intp],
    picture: Picture,
) -> None:
    eye = (frame[0, 3], frame[1, 3], frame[2, 3])
    solids = _lifted(bare, trains, time)
    tall, wide = pixel * film.blur, math.hypot(pixel * film.blur, yaw_rate * _SHUTTER_SECONDS / 2)
    cones = _cones(solids, eye, 2 * wide)
    # The exposure is cut when the sun is in view, which is what makes backlit things dark.
    sunward = max(0.0, dot((frame[0, 0], frame[1, 0], frame[2, 0]), day.sun))
    gain = 1 / (1 + 1.6 * sunward**4)
    in_tile, in_pixel = np.empty(len(cones), np.int64), np.empty(len(cones), np.int64)
    for top in range(0, len(rows), _TILE):
        for left in range(0, len(columns), _TILE):
            bottom, right = min(top + _TILE, len(rows)), min(left + _TILE, len(columns))
            first = _ray(frame, rays, rows[top], columns[left])
            last = _ray(frame, rays, rows[bottom - 1], columns[right - 1])
            other = _ray(frame, rays, rows[top], columns[right - 1])
            spread = 1.1 * math.acos(min(1.0, dot(first, last), dot(first, other))) + 1e-3
            listed = _within(cones, first, spread, in_tile)
            for y in range(top, bottom):
                for x in range(left, right):
                    ray = _ray(frame, rays, rows[y], columns[x])
                    color = backdrop(day, ripples, shore, time, eye, ray)
                    direct = _narrow(cones, in_tile, listed, ray, 0, in_pixel) if listed else 0
                    if listed and ray[2] > BANK_DIP:
                        count = _narrow(cones, in_tile, listed, ray, 1, in_pixel[direct:])
                        if count:
                            reach, northward, eastward = slopes(day, ripples, time, eye, ray)
                            swing = min(_MOST_SWING, max(-_MOST_SWING, 0.25 * northward))
                            start = plus(eye, ray, reach)
                            way = (ray[0], ray[1], -ray[2] + swing + 0.1 * eastward * ray[2])
                            row, far = _nearest(
                                solids, corners, in_pixel, direct, direct + count, start, way
                            )
                            if row >= 0:
                                seen = shade(
                                    day, solids, row, looks, corners, lamps, start, way, far
                                )
                                faded = _REFLECTED / (1 + 6 * far * day.chop)
                                color = mix(color, plus(day.deep, seen, 0.5), faded)
                    if direct:
                        behind, color = color, (0.0, 0.0, 0.0)
                        for across, down in _SPREAD:
                            way = (
                                ray[0] - across * wide * ray[1],
                                ray[1] + across * wide * ray[0],
                                ray[2] + down * tall,
                            )
                            row, far = _nearest(solids, corners, in_pixel, 0, direct, eye, way)
                            seen = behind
                            if row >= 0:
                                seen = shade(day, solids, row, looks, corners, lamps, eye, way, far)
                            color = plus(color, seen, 1 / len(_SPREAD))
                    veil = day.glare * 0.012 / (1.012 - dot(ray, day.sun))
                    color = plus(color, day.sunlight, veil)
                    grain = _grain(rows[y], columns[x], time)
                    for channel in range(3):
                        level = 255 * math.sqrt(gain * film.balance[channel] * color[channel])
                        speck = ((grain >> (8 * channel)) & 255) + ((grain >> 24) & 255) - 255
                        picture[y, x, channel] = min(
                            255.0, max(0.0, level + film.noise * speck / 104)
                        )


@compiled
def _looks(solids: Floats, corners: Floats, frame: Floats, rays: Singles) -> Floats:
    eye, looks = (frame[0, 3], frame[1, 3], frame[2, 3]), np.full(rays.shape[:2], -1.0)
    cones = _cones(solids, eye, 0.0)
    every, near = np.arange(len(cones)), np.empty(len(cones), np.int64)
    for y, x in np.ndindex(looks.shape):
        ray = _ray(frame, rays, y, x)
        row, _ = _nearest(
            solids, corners, near, 0, _narrow(cones, every, len(every), ray, 0, near), eye, ray
        )
        if row >= 0:
            looks[y, x] = solids[row, LOOK]
    return looks


@compiled
def _lifted(bare: Floats, trains: Floats, time: float) -> Floats:
    solids = np.empty((len(bare), SIN + 1))
    for row in range(len(bare)):
        solids[row, :DOWN] = bare[row]
        solids[row, WATER] = surface(trains, bare[row, NORTH], bare[row, EAST], time)
        solids[row, DOWN] = -bare[row, UP] - bare[row, AFLOAT] * solids[row, WATER]
        solids[row, COS], solids[row, SIN] = (
            math.cos(bare[row, HEADING]),
            math.sin(bare[row, HEADING]),
        )
    return solids


@compiled
def _cones(solids: Floats, eye: Triple, slack: float) -> Floats:
    """Round each solid, then its mirror image: an axis, and a half angle's cosine and sine."""
    cones = np.empty((2 * len(solids), 5))
    for row in range(len(solids)):
        size = math.sqrt(
            solids[row, HALF_LENGTH] ** 2
            + solids[row, HALF_WIDTH] ** 2
            + solids[row, HALF_HEIGHT] ** 2
        )
        for mirrored in range(2):
            down = solids[row, DOWN] * (1 - 2 * mirrored)
            way = (solids[row, NORTH] - eye[0], solids[row, EAST] - eye[1], down - eye[2])
            distance = math.sqrt(dot(way, way)) + 1e-9
            half = math.pi if distance < size else math.asin(size / distance) + slack
            cones[2 * row + mirrored] = (
                way[0] / distance,
                way[1] / distance,
                way[2] / distance,
                math.cos(half),
                math.sin(half),
            )
    return cones


@innermost
def _within(cones: Floats, ray: Triple, spread: float, found: NDArray[np.int64]) -> int:
    count, cos, sin = 0, math.cos(spread), math.sin(spread)
    for row in range(len(cones)):
        along = dot(ray, (cones[row, 0], cones[row, 1], cones[row, 2]))
        if min(cos, cones[row, 3]) < 0.1 or along >= cones[row, 3] * cos - cones[row, 4] * sin:
            found[count] = row
            count += 1
    return count


@innermost
def _narrow(
    cones: Floats,
    listed: NDArray[np.int64],
    length: int,
    ray: Triple,
    mirrored: int,
    found: NDArray[np.int64],
) -> int:
    """The solids whose cones, or whose mirror images' cones, hold one ray."""
    count = 0
    for index in range(length):
        row = listed[index]
        along = dot(ray, (cones[row, 0], cones[row, 1], cones[row, 2]))
        if row & 1 == mirrored and along >= cones[row, 3]:
            found[count] = row >> 1
            count += 1
    return count


@innermost
def _nearest(
    solids: Floats,
    corners: Floats,
    rows: NDArray[np.int64],
    first: int,
    last: int,
    eye: Triple,
    ray: Triple,
) -> tuple[int, float]:
    nearest, least = -1, math.inf
    for index in range(first, last):
        reach = reach_to(solids, rows[index], corners, eye, ray)
        if reach < least:
            nearest, least = rows[index], reach
    return nearest, least


@innermost
def _ray(frame: Floats, rays: Singles, row: int, column: int) -> Triple:
    ray = (float(rays[row, column, 0]), float(rays[row, column, 1]), float(rays[row, column, 2]))
    return (
        dot(ray, (frame[0, 0], frame[0, 1], frame[0, 2])),
        dot(ray, (frame[1, 0], frame[1, 1], frame[1, 2])),
        dot(ray, (frame[2, 0], frame[2, 1], frame[2, 2])),
    )


@innermost
def _grain(row: int, column: int, time: float) -> int:
    """Four random bytes that depend on the pixel and the moment alone."""
    bits = (row * 7919 + column * 104_729 + int(time * 1000) * 15_485_863) & 0xFFFFFFFF
    for _ in range(2):
        bits = ((bits ^ (bits >> 15)) * 0x2C1B3C6D) & 0xFFFFFFFF
    return bits ^ (bits >> 13)
