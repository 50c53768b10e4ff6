"""Measures how much the GPS fix scatters and wanders, as a boat file's figures may be hopeful."""

import math
from collections import deque
from statistics import median

from pilothouse.world.geometry import Point
from pilothouse.world.sensors import Gps

# About how long an error in the fix lasts.
WANDER_SECONDS = 60.0
# Fixes are summed up each second, and each second is compared with the one this many before it.
_LAG = 3
_SAMPLES_REMEMBERED = 60
# A sample counts as no more than this many times the mean, so that one jump changes little.
_MOST_A_SAMPLE = 8.0
# Of the velocity's noise, the share that is still there after a few seconds of dead reckoning.
_LASTING_SHARE = 0.5


class FixQuality:
    """It is given each fix less the distance run, which would stay the same if both were exact."""

    def __init__(self, gps: Gps) -> None:
        self._gps = gps
        self._last: Point | None = None
        self._second: list[Point] = []
        self._second_began = 0.0
        self._seconds: deque[tuple[float, Point]] = deque(maxlen=_LAG + 1)
        self._steps, self._strides = _Mean(), _Mean()
        # Standard deviations on each axis: from fix to fix, and over minutes.
        self.noise, self.wander = gps.noise, gps.drift

    def take(self, time: float, offset: Point) -> None:
        if self._last:
            self._steps.add(self._last.distance_to(offset) ** 2 / 4, self._gps.noise**2)
        if time - self._second_began >= 1 - 1e-6:
            self._end_second()
            self._second, self._second_began = [], time
        self._last = offset
        self._second.append(offset)

    def _end_second(self) -> None:
        gps, seconds = self._gps, self._seconds
        self.noise = max(gps.noise, math.sqrt(self._steps.value))
        if not self._second:
            return
        seconds.append((self._second_began, Point(*map(median, zip(*self._second, strict=True)))))
        (then, first), (now, last) = seconds[0], seconds[-1]
        if not 0 < now - then < 2 * _LAG:
            return
        # What scatter and dead reckoning would give by themselves, with some to spare.
        floor = 4 * self.noise**2 / len(self._second)
        floor += (_LASTING_SHARE * gps.velocity_noise * (now - then)) ** 2
        to_wander = WANDER_SECONDS / (2 * (now - then))
        self._strides.add((first.distance_to(last) ** 2 / 2 - floor) * to_wander, floor * to_wander)
        self.wander = max(gps.drift, math.sqrt(max(0.0, self._strides.value)))


class _Mean:
    def __init__(self) -> None:
        self.value, self._count = 0.0, 0

    def add(self, sample: float, usual: float) -> None:
        self._count = min(self._count + 1, _SAMPLES_REMEMBERED)
        sample = min(sample, _MOST_A_SAMPLE * max(self.value, usual))
        self.value += (sample - self.value) / self._count
