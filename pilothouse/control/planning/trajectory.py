"""A path with a time, a heading and a speed at every point."""

import bisect
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilothouse.control.limits import Limits
from pilothouse.control.planning.search import AHEAD, PIVOT
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point

# The tangent of the angle that a boat should not exceed in tight water.
_MOST_CRAB = 0.3
# A turn on the spot is planned at this share of the usual rate of turn.
PIVOT_SHARE = 0.7


class Leader(NamedTuple):
    """Where the boat should be. `heading` runs along the path, and `speed` is negative astern."""

    north: float
    east: float
    heading: float
    speed: float
    yaw_rate: float
    acceleration: float


class Leg(NamedTuple):
    """A stretch in one gear: rows of north, east and unwrapped heading, and the hull's gaps."""

    gear: int
    poses: Floats
    gaps: Floats


class Trajectory:
    def __init__(
        self,
        legs: Sequence[Leg],
        limits: Limits,
        top_speed: float,
        start_speed: float,
        stop: bool,
        drift: Point | None = None,
        straights: Sequence[Line] = (),
    ) -> None:
        times: list[Floats] = []
        speeds: list[Floats] = []
        # A boat that cannot sway needs way on in tight water, or it crabs the more.
        slowest = 0.3
        if not limits.can_sway:
            slowest = max(0.5, math.hypot(*drift or (0, 0)) / _MOST_CRAB / limits.cruise_speed)
        for index, leg in enumerate(legs):
            first = start_speed if index == 0 else 0.0
            last = 0.0 if stop or index < len(legs) - 1 else math.inf
            speed, steps = _schedule(leg, limits, top_speed, first, last, min(1.0, slowest))
            times.append(np.cumsum([times[-1][-1] if times else 0.0, *steps]))
            speeds.append(speed)
        self.times = np.concatenate(times)
        self.poses = np.concatenate([leg.poses for leg in legs])
        self.gaps = np.concatenate([leg.gaps for leg in legs])
        self._times: list[float] = self.times.tolist()
        self._rows: list[list[float]] = np.column_stack(
            [self.poses, np.concatenate(speeds)]
        ).tolist()
        self._straights = [(self._time_at(e[0]), self._time_at(e[1]), e) for e in straights]

    def _time_at(self, place: Point) -> float:
        return self._times[int(np.hypot(*(self.poses[:, :2] - place).T).argmin())]

    def straight_at(self, time: float) -> Line | None:
        """The run through a narrow gate that is under way by then, or about to be."""
        return next(
            (line for first, last, line in self._straights if first - 1 < time < last), None
        )

    @property
    def duration(self) -> float:
        return self._times[-1]

    @property
    def end(self) -> Point:
        return Point(*self._rows[-1][:2])

    def index_at(self, time: float) -> int:
        return max(0, min(len(self._times) - 2, bisect.bisect_right(self._times, time) - 1))

    def at(self, time: float) -> Leader:
        index = self.index_at(time)
        before, after = self._rows[index], self._rows[index + 1]
        span = max(1e-9, self._times[index + 1] - self._times[index])
        share = min(1.0, max(0.0, (time - self._times[index]) / span))
        speed = before[3] + share * (after[3] - before[3])
        # Under steady acceleration the distance run is not linear in time.
        run = (
            share * (before[3] + speed) / (before[3] + after[3]) if before[3] + after[3] else share
        )
        north, east, heading = (
            a + run * (b - a) for a, b in zip(before[:3], after[:3], strict=True)
        )
        return Leader(
            north,
            east,
            heading,
            speed,
            (after[2] - before[2]) / span,
            (after[3] - before[3]) / span,
        )


def speed_on_arc(limits: Limits, curvature: Floats) -> Floats:
    curvature = np.maximum(np.abs(curvature), 1e-6)
    return np.minimum(np.sqrt(limits.cornering / curvature), limits.yaw_rate / curvature)


def _schedule(
    leg: Leg, limits: Limits, top_speed: float, first: float, last: float, slowest: float
) -> tuple[Floats, Floats]:
    """The signed speed at each point of a leg, and the seconds between points."""
    turns = np.diff(leg.poses[:, 2])
    if leg.gear == PIVOT:
        return np.zeros(len(leg.poses)), np.abs(turns) / (PIVOT_SHARE * limits.yaw_rate)
    lengths = np.maximum(np.hypot(*np.diff(leg.poses[:, :2], axis=0).T), 1e-6)
    top = top_speed if leg.gear == AHEAD else min(top_speed, limits.reverse_speed)
    arcs = speed_on_arc(limits, turns / lengths)
    room = np.clip(slowest + leg.gaps / limits.margin, slowest, 1.0)
    caps = np.minimum(np.minimum(top, limits.cruise_speed * room), np.append(arcs, arcs[-1]))
    caps = np.maximum(caps, min(top, 0.15))
    caps[-1] = min(caps[-1], last)
    caps[0] = min(caps[0], max(0.0, leg.gear * first))
    # Speed squared changes linearly with distance, so both passes are running minima.
    along = np.append(0.0, np.cumsum(lengths))
    gained, shed = 2 * limits.acceleration * along, 2 * limits.braking * along
    squared = np.minimum.accumulate(caps**2 - gained) + gained
    squared = np.minimum.accumulate((squared + shed)[::-1])[::-1] - shed
    speeds = np.sqrt(np.maximum(squared, 0.0))
    return leg.gear * speeds, 2 * lengths / np.maximum(speeds[1:] + speeds[:-1], 0.05)
