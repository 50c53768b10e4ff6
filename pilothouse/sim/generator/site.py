"""One task's part of a course, laid out round its own origin with north as the way through."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from pilothouse.sim.elements import USUAL_RADIUS
from pilothouse.world.geometry import Point, Pose

_BALL_RADII = (0.215, 0.25, 0.345, 0.495)
_LINKED_SHARE = 0.75


@dataclass
class Site:
    """`unit` is a metre of a 4.9 m boat's course, in metres of this one."""

    chance: random.Random
    unit: float
    # The light tower's colours and sequence, if the course has one.
    palette: tuple[str, ...] = ("red", "green", "blue")
    code: tuple[str, ...] | None = None
    objects: list[dict[str, Any]] = field(default_factory=list)
    task: dict[str, Any] = field(default_factory=dict)
    # The water that the task needs, besides where its objects are.
    fairway: list[Point] = field(default_factory=list)
    # Places that stray buoys and the start are kept away from.
    reserved: list[Point] = field(default_factory=list)
    # Units of open water that it keeps to itself, and the seconds that it adds to the time limit.
    berth: float = 7.0
    seconds: float = 300.0

    @property
    def bulk(self) -> float:
        """Buoys and docks shrink less than the boats that they are laid for."""
        return max(self.unit, self.unit**0.5)

    def length(self, least: float, most: float | None = None) -> float:
        return self.unit * self.chance.uniform(least, most or least)

    def angle(self, most_deg: float) -> float:
        return math.radians(self.chance.uniform(-most_deg, most_deg))

    def happens(self, share: float) -> bool:
        return self.chance.random() < share

    def linked_code(self) -> tuple[str, ...] | None:
        """The code, if this task is to take its answer from it."""
        return self.code if self.happens(_LINKED_SHARE) else None

    def put(self, name: str, kind: str, place: Point | Pose, **fields: Any) -> str:
        heading = {"heading_deg": math.degrees(place.heading)} if isinstance(place, Pose) else {}
        located = {"id": name, "kind": kind, "north": place.north, "east": place.east}
        self.objects.append(located | heading | fields)
        return name

    def moor(self, name: str, kind: str, color: str, place: Point, **fields: Any) -> str:
        radius = self.chance.choice(_BALL_RADII) if kind == "ball" else USUAL_RADIUS[kind]
        usual = {"radius": radius * min(1.0, self.bulk), "drift": self.length(0, 0.5)}
        return self.put(name, kind, place, color=color, **usual | fields)

    def sink_one(self, names: Sequence[str]) -> None:
        sunk = self.chance.choice(names)
        next(each for each in self.objects if each["id"] == sunk)["missing"] = True

    def clear_around(self, centre: Point, radius: float) -> None:
        self.fairway += [centre.moved(math.tau * part / 8, radius) for part in range(8)]

    def scatter(self, count: int, gap: float, pick: Callable[[], Point]) -> list[Point]:
        """So many places that are `gap` from each other."""
        while True:
            places: list[Point] = []
            for _ in range(30 * count):
                place = pick()
                if all(place.distance_to(other) >= gap for other in places):
                    places.append(place)
                if len(places) == count:
                    return places
