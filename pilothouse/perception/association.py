"""Decides which sighting is of which track."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from pilothouse.perception.track import Track
from pilothouse.world.compiled import Floats, Ints, compiled, wrap
from pilothouse.world.geometry import Point, Pose

# What the boat's heading adds to the error of a sighting, for each metre of its distance.
HEADING_ERROR = 0.006
# Beside something of this radius, a sighting under this share of its size is of something else.
_SHIP, _LEAST_OF_A_SHIP = 3.0, 0.3
# A camera's errors: in radians, in metres across the line of sight, and as a share of the range.
_BEARING_ERROR, _SIDEWAYS_ERROR, _RANGE_ERROR = 0.012, 0.12, 0.17
_CAMERA_GATE = 3.2


def associate(
    tracks: Sequence[Track],
    places: Sequence[Point],
    noises: Sequence[float],
    own_error: float,
    radii: Sequence[float] | None = None,
) -> tuple[dict[int, Track], list[int]]:
    """Pairs sightings with tracks, nearest first, and lists the sightings that fit no track."""
    if not tracks or not places:
        return {}, list(range(len(places)))
    known: list[float] = []
    for each in tracks:
        size = each.radius + 0.5 * each.moving
        known += each.north, each.east, each.variance + own_error**2, size, each.confirmed
    seen = [*chain(*places), *noises, *(radii or [math.inf] * len(places))]
    chosen = np.empty(len(places), dtype=np.int64)
    _pair_off(np.array(known, dtype=np.float64), np.array(seen, dtype=np.float64), chosen)
    columns = chosen.tolist()
    matches = {row: tracks[column] for row, column in enumerate(columns) if column >= 0}
    return matches, [row for row, column in enumerate(columns) if column < 0]


@compiled
def _pair_off(known: Floats, seen: Floats, chosen: Ints) -> None:
    """Fills `chosen` with each sighting's track, or -1."""
    count, tracks = len(chosen), known.reshape(-1, 5)
    candidates = []
    for row in range(count):
        noise, radius = seen[2 * count + row], seen[3 * count + row]
        for column in range(len(tracks)):
            north, east, variance, size, confirmed = tracks[column]
            gap = math.hypot(seen[2 * row] - north, seen[2 * row + 1] - east)
            apart = size > _SHIP and radius <= _LEAST_OF_A_SHIP * size
            if gap < size + 3.5 * math.sqrt(noise**2 + variance) and not apart:
                # Confirmed tracks choose first, so that a stray return cannot grow into a twin.
                candidates.append((-confirmed, gap, row, column))
    _best_first(candidates, len(tracks), chosen)


def associate_by_bearing(
    tracks: Sequence[Track], pose: Pose, offsets: Sequence[tuple[float, float]]
) -> dict[int, Track]:
    """For a camera's readings, forward and right of the boat. Their ranges are only rough."""
    if not tracks or not offsets:
        return {}
    known = np.array([(e.north, e.east, e.radius, e.confirmed) for e in tracks], dtype=np.float64)
    chosen = np.empty(len(offsets), dtype=np.int64)
    _pair_by_bearing(known, np.array(offsets, dtype=np.float64), np.array(pose, float), chosen)
    return {row: tracks[column] for row, column in enumerate(chosen.tolist()) if column >= 0}


@compiled
def _pair_by_bearing(tracks: Floats, seen: Floats, pose: Floats, chosen: Ints) -> None:
    north, east, heading = pose
    candidates = []
    for column in range(len(tracks)):
        x, y = tracks[column, 0] - north, tracks[column, 1] - east
        distance, bearing = max(0.1, math.hypot(x, y)), math.atan2(y, x) - heading
        spread = math.hypot(_BEARING_ERROR, (_SIDEWAYS_ERROR + tracks[column, 2] / 3) / distance)
        for row in range(len(seen)):
            across = wrap(math.atan2(seen[row, 1], seen[row, 0]) - bearing) / spread
            along = math.log(max(0.1, math.hypot(seen[row, 0], seen[row, 1])) / distance)
            gap = math.hypot(across, along / _RANGE_ERROR)
            if gap < _CAMERA_GATE:
                candidates.append((-tracks[column, 3], gap, row, column))
    _best_first(candidates, len(tracks), chosen)


@compiled
def _best_first(candidates: list[tuple[float, float, int, int]], tracks: int, chosen: Ints) -> None:
    candidates.sort()
    chosen[:] = -1
    taken = np.zeros(tracks, dtype=np.bool_)
    for _, _, row, column in candidates:
        if chosen[row] < 0 and not taken[column]:
            chosen[row], taken[column] = column, True


def nearness(distance: float, reach: float) -> float:
    """What a reading from this far off is worth in a vote."""
    return min(1.0, max(0.2, 1.25 - distance / reach))
