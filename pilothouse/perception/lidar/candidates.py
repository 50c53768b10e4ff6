"""Follows small clusters from sweep to sweep, until they have lasted too long to be spray.

Each candidate keeps its recent returns relative to itself, so that a moving one does not smear.
"""

import math

import numpy as np
from numpy.typing import NDArray

from pilothouse.perception.lidar import clusters as cluster
from pilothouse.perception.lidar import placing
from pilothouse.perception.lidar.clusters import Clusters, Labels
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.geometry import Point
from pilothouse.world.raw_messages import AGE, INTENSITY

Flags = NDArray[np.bool_]

# A candidate's row; one with no hits is free. `SEEN_NORTH` and `SEEN_EAST` are its last sighting.
(
    HITS,
    NORTH,
    EAST,
    VELOCITY_NORTH,
    VELOCITY_EAST,
    RADIUS,
    SEEN_NORTH,
    SEEN_EAST,
    BORN,
    SEEN,
    SCORE,
    SCORED_SLOT,
    CONFIRMED,
    KIND,
    STORED,
) = range(15)
NO_KIND = -1
# The last column of a stored return, in place of its age.
WHEN = AGE
MEMORY_SECONDS = 4.0

_MOST_CANDIDATES = 1024
_RETURNS_KEPT, _KEPT_A_SWEEP, _KEPT_AT_FIRST = 400, 10, 150
# Evidence counts once in each slot, so that spray, however thick, is gone before it has enough.
_SLOT_SECONDS, _SCORE_TO_CONFIRM = 0.4, 18.5
_LOSS_A_SECOND = 2.0
# Nearer than this, anything real is hit by nearly every sweep.
_NEAR, _LOSS_A_SECOND_NEAR = 8.0, 12.0
_SLACK, _SLACK_A_METRE = 0.25, 0.006
_SLOWEST_MOVER = 0.25


class Candidates:
    def __init__(self, azimuth_step: float) -> None:
        self.rows = np.zeros((_MOST_CANDIDATES, STORED + 1))
        self.stored = np.zeros((_MOST_CANDIDATES, _RETURNS_KEPT, 5))
        self._azimuth_step = azimuth_step
        self._time: float | None = None

    def match(self, clusters: Clusters, here: Point, time: float) -> Labels:
        """The candidate that each cluster lies in, or -1."""
        dt, self._time = 0.0 if self._time is None else time - self._time, time
        _age(self.rows, *here, time, dt)
        return _match(self.rows, clusters.rows, *here)

    def take(self, clusters: Clusters, owners: Labels, small: Flags, here: Point) -> None:
        """Updates the owners of the small clusters, and makes candidates of those with none."""
        time = self._time or 0.0
        _adopt(self.rows, clusters.rows, owners, small, time)
        views = _views(self.rows, *clusters, owners, *here)
        _correct(self.rows, views, *here, self._azimuth_step, time)
        _store(self.rows, self.stored, clusters.returns, clusters.labels, owners, views, time)
        _merge(self.rows)


@compiled
def _age(rows: Floats, north: float, east: float, time: float, dt: float) -> None:
    for index in range(len(rows)):
        if not rows[index, HITS]:
            continue
        row = rows[index]
        if math.hypot(row[VELOCITY_NORTH], row[VELOCITY_EAST]) > _SLOWEST_MOVER:
            row[NORTH] += row[VELOCITY_NORTH] * dt
            row[EAST] += row[VELOCITY_EAST] * dt
        if not row[CONFIRMED] and time - row[SEEN] > 1.5 * dt:
            near = math.hypot(row[NORTH] - north, row[EAST] - east) < _NEAR
            row[SCORE] -= dt * (_LOSS_A_SECOND_NEAR if near else _LOSS_A_SECOND)
        if row[SCORE] < 0 or time - row[SEEN] > MEMORY_SECONDS:
            row[HITS] = 0


@compiled
def _match(rows: Floats, clusters: Floats, north: float, east: float) -> Labels:
    owners = np.full(len(clusters), -1, dtype=np.int32)
    best = np.full(len(clusters), math.inf)
    for index in range(len(rows)):
        if not rows[index, HITS]:
            continue
        row = rows[index]
        distance = math.hypot(row[NORTH] - north, row[EAST] - east)
        gate = 1.1 * row[RADIUS] + _SLACK + _SLACK_A_METRE * distance
        for each in range(len(clusters)):
            square = (clusters[each, cluster.MEAN_NORTH] - row[NORTH]) ** 2
            square += (clusters[each, cluster.MEAN_EAST] - row[EAST]) ** 2
            if square < gate * gate:
                cost = math.sqrt(square) / gate + (0.0 if row[CONFIRMED] else 1.0)
                if cost < best[each]:
                    owners[each], best[each] = index, cost
    return owners


@compiled
def _adopt(rows: Floats, clusters: Floats, owners: Labels, small: Flags, time: float) -> None:
    free = 0
    for each in range(len(clusters)):
        if not small[each]:
            owners[each] = -1
        elif owners[each] < 0:
            while free < len(rows) and rows[free, HITS]:
                free += 1
            if free < len(rows):
                row = rows[free]
                row[:] = 0.0
                row[NORTH] = clusters[each, cluster.MEAN_NORTH]
                row[EAST] = clusters[each, cluster.MEAN_EAST]
                row[BORN], row[SCORED_SLOT], row[KIND] = time, -1, NO_KIND
                owners[each], free = free, free + 1


# A view of a candidate, along and across the line of sight from its last place.
_COS, _SIN, _RETURNS, _NEAREST, _FURTHEST, _LEFT, _RIGHT, _AGES, _SURPRISE = range(9)


@compiled
def _views(
    rows: Floats,
    returns: Floats,
    labels: Labels,
    clusters: Floats,
    owners: Labels,
    north: float,
    east: float,
) -> Floats:
    views = np.zeros((len(rows), _SURPRISE + 1))
    for each in range(len(clusters)):
        owner = owners[each]
        if owner >= 0:
            view = views[owner]
            bearing = math.atan2(rows[owner, EAST] - east, rows[owner, NORTH] - north)
            view[_COS], view[_SIN] = math.cos(bearing), math.sin(bearing)
            view[_NEAREST], view[_LEFT], view[_RIGHT] = math.inf, math.inf, -math.inf
            view[_SURPRISE] = max(view[_SURPRISE], clusters[each, cluster.SURPRISE])
    for index in range(len(returns)):
        owner = owners[labels[index]] if labels[index] >= 0 else -1
        if owner < 0:
            continue
        ahead, aside = returns[index, placing.NORTH] - north, returns[index, placing.EAST] - east
        along = ahead * views[owner, _COS] + aside * views[owner, _SIN]
        across = aside * views[owner, _COS] - ahead * views[owner, _SIN]
        views[owner, _RETURNS] += 1
        views[owner, _AGES] += returns[index, AGE]
        views[owner, _NEAREST] = min(views[owner, _NEAREST], along)
        views[owner, _FURTHEST] = max(views[owner, _FURTHEST], along)
        views[owner, _LEFT] = min(views[owner, _LEFT], across)
        views[owner, _RIGHT] = max(views[owner, _RIGHT], across)
    return views


@compiled
def _correct(
    rows: Floats, views: Floats, north: float, east: float, azimuth_step: float, time: float
) -> None:
    for index in range(len(rows)):
        if not views[index, _RETURNS]:
            continue
        row, view = rows[index], views[index]
        # Only the near side is seen. Unless it shows more, a thing is as deep as it is wide.
        half_width = (view[_RIGHT] - view[_LEFT] + azimuth_step * view[_NEAREST]) / 2
        along = view[_NEAREST] + max(half_width, (view[_FURTHEST] - view[_NEAREST]) / 2)
        across = (view[_LEFT] + view[_RIGHT]) / 2
        age = view[_AGES] / view[_RETURNS]
        row[SEEN_NORTH] = north + along * view[_COS] - across * view[_SIN]
        row[SEEN_EAST] = east + along * view[_SIN] + across * view[_COS]
        row[SEEN_NORTH] += row[VELOCITY_NORTH] * age
        row[SEEN_EAST] += row[VELOCITY_EAST] * age
        row[HITS] += 1
        gain = max(0.3, 1 / row[HITS])
        eagerness = min(1.0, view[_RETURNS] / 6) * 0.04 / max(0.1, time - row[SEEN])
        for place, seen, velocity in (
            (NORTH, SEEN_NORTH, VELOCITY_NORTH),
            (EAST, SEEN_EAST, VELOCITY_EAST),
        ):
            error = row[seen] - row[place]
            row[place] += gain * error
            if row[HITS] > 2:
                row[velocity] += eagerness * (error - 0.1 * row[velocity])
        # The widest part is not hit by every sweep.
        wider = half_width - row[RADIUS]
        row[RADIUS] += wider * (gain if wider > 0 else 0.03)
        row[SEEN] = time
        slot = int((time - row[BORN] + 1e-6) / _SLOT_SECONDS)
        if slot > row[SCORED_SLOT]:
            row[SCORED_SLOT] = slot
            row[SCORE] += view[_SURPRISE]
            row[CONFIRMED] = max(row[CONFIRMED], row[SCORE] >= _SCORE_TO_CONFIRM)


@compiled
def _store(
    rows: Floats,
    stored: Floats,
    returns: Floats,
    labels: Labels,
    owners: Labels,
    views: Floats,
    time: float,
) -> None:
    """Keeps a few of each candidate's returns, picked by the golden ratio so as to miss no beam."""
    for index in range(len(returns)):
        owner = owners[labels[index]] if labels[index] >= 0 else -1
        if owner < 0:
            continue
        draw = (0.6180339887 * index + 0.7548776662 * rows[owner, HITS]) % 1
        if draw * views[owner, _RETURNS] < max(
            _KEPT_A_SWEEP, _KEPT_AT_FIRST / rows[owner, HITS] ** 2
        ):
            kept = stored[owner, int(rows[owner, STORED]) % stored.shape[1]]
            kept[placing.NORTH] = returns[index, placing.NORTH] - rows[owner, NORTH]
            kept[placing.EAST] = returns[index, placing.EAST] - rows[owner, EAST]
            kept[placing.HEIGHT] = returns[index, placing.HEIGHT]
            kept[INTENSITY], kept[WHEN] = returns[index, INTENSITY], time
            rows[owner, STORED] += 1


@compiled
def _merge(rows: Floats) -> None:
    """Of two candidates that overlap, the one with more hits is the object."""
    live = np.flatnonzero(rows[:, HITS])
    for one in live:
        for other in live:
            if one == other or not 0 < rows[other, HITS] <= rows[one, HITS]:
                continue
            square = (rows[one, NORTH] - rows[other, NORTH]) ** 2
            square += (rows[one, EAST] - rows[other, EAST]) ** 2
            if square < (max(rows[one, RADIUS], rows[other, RADIUS]) + 0.1) ** 2:
                rows[other, HITS] = 0
