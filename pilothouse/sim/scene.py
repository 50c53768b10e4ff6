"""Where every object truly is at each moment."""

import random
from collections.abc import Sequence

import numpy as np

from pilothouse.sim.elements import Element
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point


class Scene:
    """Positions depend on the time alone, so a resumed run needs no more than that."""

    def __init__(self, elements: Sequence[Element], seed: int = 0) -> None:
        self.elements = tuple(elements)
        self._radii = np.array([-np.inf if each.missing else each.size for each in elements])
        self._index = {element.id: index for index, element in enumerate(elements)}
        self._moorings = np.array([element.point for element in elements]).reshape(-1, 2)
        self._drift = np.array([element.drift / 2**0.5 for element in elements]).reshape(-1, 1)
        chance = random.Random(f"{seed}/drift")
        self._drift_rates = np.array(
            [chance.choice((-1, 1)) * chance.uniform(0.02, 0.06) for _ in self._moorings.flat]
        ).reshape(-1, 2)
        self._routes = {
            index: _route(element) for index, element in enumerate(elements) if element.path
        }
        self._still = not self._routes and not self._drift.any()
        self.positions = self._last_positions = self._moorings

    def move_to(self, time: float) -> None:
        if self._still:
            return
        self._last_positions = self.positions
        self.positions = self._moorings + self._drift * np.sin(self._drift_rates * time)
        for index, (distances, corners) in self._routes.items():
            along = self.elements[index].speed * time % (distances[-1] or 1.0)
            self.positions[index] = [np.interp(along, distances, axis) for axis in corners.T]

    def where(self, element_id: str) -> Point:
        return Point(*self.positions[self._index[element_id]].tolist())

    def was(self, element_id: str) -> Point:
        """Where an object was one step ago."""
        return Point(*self._last_positions[self._index[element_id]].tolist())

    def near(self, point: Point, reach: float) -> list[tuple[int, Point]]:
        """The index and place of each object whose edge is within reach."""
        positions = self.positions
        gaps = np.hypot(positions[:, 0] - point.north, positions[:, 1] - point.east) - self._radii
        (indices,) = (gaps <= reach).nonzero()
        return list(
            zip(indices.tolist(), map(Point._make, positions[indices].tolist()), strict=True)
        )


def _route(element: Element) -> tuple[Floats, Floats]:
    corners = np.array([element.point, *element.path, element.point])
    legs = np.hypot(*np.diff(corners, axis=0).T)
    return np.concatenate([[0.0], np.cumsum(legs)]), corners
