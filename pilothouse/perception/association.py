"""Decides which sighting is of which track."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from pilothouse.perception.track import Track
from pilothouse.world.compiled import Floats, Ints, compiled
from pilothouse.world.geometry import Point

# What the boat's heading adds to the error of a sighting, for each metre of its distance.
HEADING_ERROR = 0.006
# Beside something of this radius, a sighting under this share of its size is of something else.
_SHIP, _LEAST_OF_A_SHIP = 3.0, 0.3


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
    candidates.sort()
    chosen[:] = -1
    taken = np.zeros(len(tracks), dtype=np.bool_)
    for _, _, row, column in candidates:
        if chosen[row] < 0 and not taken[column]:
            chosen[row], taken[column] = column, True


def nearness(distance: float, reach: float) -> float:
    """What a reading from this far off is worth in a vote."""
    return min(1.0, max(0.2, 1.25 - distance / reach))
