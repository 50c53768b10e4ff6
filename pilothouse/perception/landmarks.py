"""Follows whatever stands still in view from scan to scan, for the estimator."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from pilothouse.world.geometry import Point, Pose

_SAME_MARK = 0.7
_SIGHTINGS_TO_TRUST = 3
_SECONDS_TO_FORGET = 1.5
_NOISE, _NOISE_PER_METRE = 0.1, 0.008
_MOST_FOLLOWED = 8


class Landmark(NamedTuple):
    """One whose place the map already has."""

    mapped_at: Point
    seen_at: tuple[float, float]
    noise: float


@dataclass(eq=False)
class Mark:
    """One whose place is not known. It shows only how the boat moves and turns."""

    place: Point
    seen_at: tuple[float, float]
    last_seen: float
    sightings: int = 1

    @property
    def noise(self) -> float:
        return _NOISE + _NOISE_PER_METRE * math.hypot(*self.seen_at)


class LandmarkTracker:
    def __init__(self) -> None:
        self._marks: list[Mark] = []

    def take(self, time: float, pose: Pose, seen: Iterable[tuple[float, float]]) -> list[Mark]:
        """Those that have been seen again, nearest first."""
        self._marks = [each for each in self._marks if time - each.last_seen < _SECONDS_TO_FORGET]
        free, again = list(self._marks), []
        for offset in sorted(seen, key=lambda each: math.hypot(*each))[:_MOST_FOLLOWED]:
            place = pose.to_world(*offset)
            mark = min(free, key=lambda each: math.dist(place, each.place), default=None)
            if mark is None or math.dist(place, mark.place) > _SAME_MARK + mark.noise:
                self._marks.append(Mark(place, offset, time))
                continue
            free.remove(mark)
            mark.place, mark.seen_at, mark.last_seen = place, offset, time
            mark.sightings += 1
            if mark.sightings > _SIGHTINGS_TO_TRUST:
                again.append(mark)
        return again
