"""When time is short, finds the order of the ready tasks that fits the most points in."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from pilothouse.world.geometry import Point

# Every order of this many is tried.
MOST_CONSIDERED = 6


class Errand(NamedTuple):
    place: Point
    duration: float
    points: float


def best_start(errands: Sequence[Errand], here: Point, seconds: float, speed: float) -> int:
    """The index of the one to do first. Of orders that earn the same, the earliest listed wins."""

    def earned(at: Point, left: float, waiting: tuple[int, ...]) -> tuple[float, int]:
        best, everything = (0.0, 0), sum(errands[index].points for index in waiting)
        for index in waiting:
            place, duration, points = errands[index]
            spare = left - at.distance_to(place) / speed - duration
            if spare >= -1e-6 and best[0] < everything - 1e-6:
                rest = tuple(each for each in waiting if each != index)
                if (total := points + earned(place, spare, rest)[0]) > best[0] + 1e-6:
                    best = (total, index)
        return best

    return earned(here, seconds, tuple(range(min(len(errands), MOST_CONSIDERED))))[1]


def shortest_tour(errands: Sequence[Errand], here: Point, speed: float) -> tuple[float, int]:
    """The least seconds in which all can be done, and the index of the one to do first."""

    @cache
    def tour(at: Point, waiting: frozenset[int]) -> tuple[float, int]:
        ways = (
            (at.distance_to(place) / speed + duration + tour(place, waiting - {index})[0], index)
            for index in waiting
            for place, duration, _ in [errands[index]]
        )
        return min(ways, default=(0.0, 0))

    return tour(here, frozenset(range(min(len(errands), MOST_CONSIDERED))))
