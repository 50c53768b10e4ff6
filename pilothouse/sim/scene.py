"""Where every object truly is at each moment, and what it shows."""

import random
from collections.abc import Sequence
from copy import deepcopy
from typing import Any, TypeVar

import numpy as np

from pilothouse.sim.attributes import PANEL, Schedule, value_at
from pilothouse.sim.chase import chase_velocity
from pilothouse.sim.elements import Afloat, Dock, Element, Mover
from pilothouse.sim.occlusion import is_hidden
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.geometry import Point, edges
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.stored import restored

Kind = TypeVar("Kind", bound=Element)


class Scene:
    """But for a chase boat's, positions depend on the time alone, and so need not be saved."""

    def __init__(self, elements: Sequence[Element], seed: int = 0) -> None:
        self.seed, self._time = seed, 0.0
        floating = [each for each in elements if isinstance(each, Afloat)]
        # By the object's id, and then the attribute's name.
        self.schedules: dict[str, dict[str, Schedule]] = {
            each.id: {k: [(e.value, e.seconds) for e in v] for k, v in each.attributes.items()}
            for each in floating
            if each.attributes
        }
        self._waiting = {each.id: each.starts_within for each in floating if each.starts_within}
        self._started_at: dict[str, float] = {}
        self._set: dict[str, dict[str, str]] = {}
        self._elements = tuple(elements)
        self._afloat = {
            index: each
            for index, each in enumerate(elements)
            if isinstance(each, Afloat) and not each.missing
        }
        sizes = {index: each.size for index, each in self._afloat.items()}
        self._radii = np.array([sizes.get(index, -np.inf) for index in range(len(elements))])
        self._index = {element.id: index for index, element in enumerate(elements)}
        self._moorings = np.array([element.point for element in elements], dtype=float).reshape(
            -1, 2
        )
        self._drift = np.array([getattr(each, "drift", 0) for each in elements])[:, None] / 2**0.5
        chance = random.Random(f"{seed}/drift")
        self._drift_rates = np.array(
            [chance.choice((-1, 1)) * chance.uniform(0.02, 0.06) for _ in self._moorings.flat]
        ).reshape(-1, 2)
        self._routes = {
            index: (each.speed, *_route(each))
            for index, each in enumerate(elements)
            if isinstance(each, Mover) and each.path
        }
        self._chasers = {index: each for index, each in self._afloat.items() if each.follows}
        self._boat: Point | None = None
        self._heights = np.zeros(len(elements))
        self._heights[list(self._afloat)] = [each.traits.height for each in self._afloat.values()]
        outlines = ([dock.pose.to_world(*each) for each in dock.outline] for dock in self.of(Dock))
        self._walls = np.array([wall for each in outlines for wall in edges(each)]).reshape(-1, 4)
        self._still = not (self._routes or self._chasers or self._drift.any())
        self.positions = self.last_positions = self._moorings

    def attribute(self, element_id: str, name: str, time: float | None = None) -> str:
        if name in self._set.get(element_id, ()):
            return self._set[element_id][name]
        if (schedule := self.schedules.get(element_id, {}).get(name)) is None:
            return UNKNOWN
        since = (self._time if time is None else time) - self._started_at.get(element_id, 0.0)
        return value_at(schedule, 0.0 if element_id in self._waiting else since)

    def set_attribute(self, element_id: str, name: str, value: str) -> None:
        self.index(element_id)  # It raises if there is no such object.
        self._set.setdefault(element_id, {})[name] = value
        self.schedules.setdefault(element_id, {}).setdefault(name, [(value, None)])

    def note_boat(self, place: Point) -> None:
        """Starts the attributes that have waited for the boat to come near."""
        self._boat = place
        for element_id, reach in list(self._waiting.items()):
            if self.where(element_id).distance_to(place) <= reach:
                del self._waiting[element_id]
                self._started_at[element_id] = self._time

    def save(self) -> dict[str, Any]:
        chasers = {each.id: self.where(each.id) for each in self._chasers.values()}
        return {"started_at": dict(self._started_at), "set": deepcopy(self._set), "at": chasers}

    def restore(self, saved: dict[str, Any]) -> None:
        self._started_at = restored(dict[str, float], saved["started_at"])
        self._waiting = {k: each for k, each in self._waiting.items() if k not in self._started_at}
        for element_id, values in restored(dict[str, dict[str, str]], saved["set"]).items():
            for name, value in values.items():
                self.set_attribute(element_id, name, value)
        for element_id, place in restored(dict[str, Point], saved.get("at", {})).items():
            self.positions[self.index(element_id)] = place

    def move_to(self, time: float) -> None:
        dt, self._time = time - self._time, time
        if self._still:
            return
        self.last_positions = self.positions
        self.positions = self._moorings + self._drift * np.sin(self._drift_rates * time)
        for index, (speed, distances, corners) in self._routes.items():
            along = speed * time % (distances[-1] or 1.0)
            self.positions[index] = [np.interp(along, distances, axis) for axis in corners.T]
        for index, chaser in self._chasers.items():
            self.positions[index] = self.last_positions[index]
            if self._boat and chaser.follows:
                given = (self.positions, self._radii, self._walls, _pair(self._boat))
                velocity = chase_velocity(index, *given, chaser.follows, chaser.speed)
                self.positions[index] += np.multiply(velocity, dt)

    @property
    def panels(self) -> list[str]:
        """The ids of the objects that have a light panel."""
        return [element_id for element_id, each in self.schedules.items() if PANEL in each]

    def of(self, kind: type[Kind]) -> list[Kind]:
        return [each for each in self._elements if isinstance(each, kind)]

    def index(self, element_id: str) -> int:
        """Its row in `positions`."""
        return self._index[element_id]

    def where(self, element_id: str) -> Point:
        return Point(*self.positions[self._index[element_id]].tolist())

    def was(self, element_id: str) -> Point:
        """Where an object was one step ago."""
        return Point(*self.last_positions[self._index[element_id]].tolist())

    def near(self, point: Point, reach: float) -> list[tuple[Afloat, Point]]:
        """Each floating object, and its place, whose edge is within reach."""
        found = _within(self.positions, self._radii, float(point[0]), float(point[1]), float(reach))
        return [(self._afloat[index], Point(north, east)) for index, north, east in found]

    def in_sight(self, eye: Point, reach: float, occlusion: bool) -> list[tuple[Afloat, Point]]:
        """As `near`. With `occlusion`, it leaves out what other objects or docks hide."""
        near = self.near(eye, reach)
        if not occlusion:
            return near
        others = (self.positions, self._radii, self._heights, self._walls)
        return [
            (each, place)
            for each, place in near
            if not is_hidden(_pair(eye), _pair(place), each.size, each.traits.height, *others)
        ]

    def hides(self, eye: Point, sign: Point, radius: float, height: float) -> bool:
        """Whether an object is in front of a sign. A sign stands above any dock."""
        others = (self.positions, self._radii, self._heights, self._walls[:0])
        return is_hidden(_pair(eye), _pair(sign), radius, height, *others)


def _pair(point: Point) -> tuple[float, float]:
    """numba takes a plain tuple far faster than a named one."""
    return float(point[0]), float(point[1])


@compiled
def _within(
    positions: Floats, radii: Floats, north: float, east: float, reach: float
) -> list[tuple[int, float, float]]:
    found = []
    for index in range(len(radii)):
        x, y, most = positions[index, 0], positions[index, 1], reach + radii[index]
        if most >= 0 and (x - north) ** 2 + (y - east) ** 2 <= most**2:
            found.append((index, x, y))
    return found


def _route(element: Mover) -> tuple[Floats, Floats]:
    corners = np.array([element.point, *element.path, element.point])
    legs = np.hypot(*np.diff(corners, axis=0).T)
    return np.concatenate([[0.0], np.cumsum(legs)]), corners
