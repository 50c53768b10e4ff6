"""A short open tour of places, kept from one call to the next so that the boat does not dither."""

from collections.abc import Hashable, Mapping
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from pilothouse.world.geometry import Point

Stop = TypeVar("Stop", bound=Hashable)

# Metres. A smaller saving is no reason to change the order.
_WORTH_CHANGING = 1.0


class Tour(Generic[Stop]):
    def __init__(self) -> None:
        self.order: list[Stop] = []
        self.length = 0.0

    def plan(self, start: Point, stops: Mapping[Stop, Point]) -> None:
        """New stops are fitted in, and the order is then improved until no simple change helps."""
        names = [each for each in self.order if each in stops]
        kept = len(names)
        names += sorted(stops.keys() - set(names), key=lambda e: start.distance_to(stops[e]))
        places = np.array([start, *map(stops.__getitem__, names)])
        # The last row is an end that is no distance from anywhere.
        gaps = np.pad(np.linalg.norm(places[:, None] - places, axis=2), (0, 1))
        path = [*range(kept + 1), len(places)]
        for new in range(kept + 1, len(places)):
            added = gaps[path[:-1], new] + gaps[new, path[1:]] - gaps[path[:-1], path[1:]]
            path.insert(int(added.argmin()) + 1, new)
        while len(path) > 3 and _improve(path, gaps):
            pass
        self.order = [names[each - 1] for each in path[1:-1]]
        self.length = float(gaps[path[:-1], path[1:]].sum())


def _improve(path: list[int], gaps: NDArray[np.float64]) -> bool:
    """Makes the best single change: a stretch sailed the other way round, or one stop moved."""
    between = gaps[np.ix_(path, path)]
    legs = np.diagonal(between, 1)
    reversing = np.triu(legs[:, None] + legs - between[:-1, :-1] - between[1:, 1:], 2)
    leaving_out = legs[:-1] + legs[1:] - np.diagonal(between, 2)
    moving = leaving_out[:, None] - (between[1:-1, :-1] + between[1:-1, 1:] - legs)
    stops = np.arange(len(moving))
    moving[stops, stops] = moving[stops, stops + 1] = 0.0
    if max(reversing.max(), moving.max()) < _WORTH_CHANGING:
        return False
    if reversing.max() > moving.max():
        first, last = divmod(int(reversing.argmax()), len(legs))
        path[first + 1 : last + 1] = path[last:first:-1]
    else:
        stop, leg = divmod(int(moving.argmax()), len(legs))
        path.insert(leg + (leg <= stop), path.pop(stop + 1))
    return True
