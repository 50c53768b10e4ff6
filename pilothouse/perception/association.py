"""Decides which sighting is of which track."""

from collections.abc import Sequence

import numpy as np

from pilothouse.perception.track import Track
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
    known = np.array([(t.north, t.east, t.variance, t.radius + 0.5 * t.moving) for t in tracks])
    seen = np.array([(*place, noise) for place, noise in zip(places, noises, strict=True)])
    gaps = np.hypot(seen[:, :1] - known[:, 0], seen[:, 1:2] - known[:, 1])
    gates = known[:, 3] + 3.5 * np.sqrt(seen[:, 2:] ** 2 + known[:, 2] + own_error**2)
    fits = gaps < gates
    if radii is not None and (ships := known[:, 3] > _SHIP).any():
        fits &= ~ships | (np.array(radii)[:, None] > _LEAST_OF_A_SHIP * known[:, 3])
    rows, columns = fits.nonzero()
    # Confirmed tracks choose first, so that a stray return cannot grow into a twin.
    candidates = sorted(
        (not tracks[column].confirmed, gap, row, column)
        for gap, row, column in zip(
            gaps[rows, columns].tolist(), rows.tolist(), columns.tolist(), strict=True
        )
    )
    matches: dict[int, Track] = {}
    taken = set()
    for _, _, row, column in candidates:
        if row not in matches and column not in taken:
            matches[row] = tracks[column]
            taken.add(column)
    return matches, [row for row in range(len(places)) if row not in matches]


def nearness(distance: float, reach: float) -> float:
    """What a reading from this far off is worth in a vote."""
    return min(1.0, max(0.2, 1.25 - distance / reach))
