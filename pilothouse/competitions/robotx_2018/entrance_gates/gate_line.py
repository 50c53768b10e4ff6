"""Recognises four buoys in line, or three, as the entrance gates."""

import math
from collections.abc import Iterator, Set
from dataclasses import dataclass
from itertools import pairwise

from pilothouse import Line, MappedObject, Point, Pose, World, wrap
from pilothouse.skills import Neighbours, label_evidence

TALL_KINDS = ("marker", "totem")
# From port to starboard, as the boat enters.
_ROLES = (("marker", "red"), ("totem", "white"), ("totem", "white"), ("marker", "green"))
# In the units of `label_evidence`: for a buoy that is just where the row needs one, for a gap,
# and in all. Three buoys of the right kinds in an even row are enough.
_IN_PLACE, _MISSING, _ENOUGH = 3.0, -1.5, 5.5
_USUAL_ERROR = 0.12
# How far a buoy may lie from its place in an even row, and the row from its stated spacing.
_OUT_OF_PLACE, _STRETCH = 0.35, 0.3


@dataclass(frozen=True)
class GateLine:
    """From port to starboard as the boat enters. None is a buoy that is only supposed."""

    ids: tuple[int | None, ...]
    places: tuple[Point, ...]

    @property
    def centre(self) -> Pose:
        return Line(self.places[0], self.places[-1]).centre

    @property
    def spacing(self) -> float:
        return self.places[0].distance_to(self.places[-1]) / 3

    @property
    def gates(self) -> list[Line]:
        return [Line(*pair) for pair in pairwise(self.places)]

    def buoys(self, world: World) -> list[MappedObject | None]:
        return [world.objects.get(each or 0) for each in self.ids]

    def located(self, world: World) -> "GateLine":
        pairs = zip(self.buoys(world), self.places, strict=True)
        return GateLine(self.ids, tuple(buoy.point if buoy else place for buoy, place in pairs))

    def reversed(self) -> "GateLine":
        return GateLine(self.ids[::-1], self.places[::-1])

    def evidence(self, world: World) -> float:
        """What its buoys' labels say for its being the row, entered this way."""
        roles = zip(self.buoys(world), _ROLES, strict=True)
        return sum(label_evidence(world, e, [kind], [color]) for e, (kind, color) in roles if e)

    def beyond(self, world: World, cone: float, length: float) -> list[MappedObject]:
        """The objects that stay put in a cone behind the gates, nearest first."""
        centre = self.centre
        inside = (
            each
            for each in world.objects.values()
            if not each.moving
            and each.id not in self.ids
            and centre.point.distance_to(each.point) <= length
            and abs(wrap(centre.point.bearing_to(each.point) - centre.heading)) <= cone / 2
            and world.is_on_course(each)
        )
        return sorted(inside, key=lambda each: centre.point.distance_to(each.point))


def find_gate_line(
    world: World, spacing: float, taken: Set[int], slack: float = 0.0
) -> GateLine | None:
    """The row that shape and labels together make likeliest. `slack` accepts a less likely one."""
    free = [each for each in world.objects.values() if each.id not in taken and not each.moving]
    best = max(_rows(free, spacing, world), key=lambda row: row[0], default=None)
    return best[1] if best and best[0] >= _ENOUGH - slack else None


def _may_end_a_row(found: MappedObject, world: World) -> bool:
    if found.color in ("red", "green") and label_evidence(world, found, ["marker"]) > -2:
        return True
    return found.kind == "marker"


def _rows(
    free: list[MappedObject], spacing: float, world: World
) -> Iterator[tuple[float, GateLine]]:
    """Any three of four include an end buoy, and the one that is two or three places from it."""
    neighbours, longest = Neighbours(free), 3 * spacing * (1 + _STRETCH)
    ends = (each for each in free if _may_end_a_row(each, world) and world.is_on_course(each))
    for end, other in ((a, b) for a in ends for b in neighbours.beside(a, longest)):
        apart = math.hypot(end.north - other.north, end.east - other.east)
        places_apart = 3 if apart > 2.5 * spacing else 2
        stretch = apart / places_apart / spacing - 1
        likely = other.kind in TALL_KINDS or any(other.color == color for _, color in _ROLES)
        if abs(stretch) > _STRETCH or not likely:
            continue
        bearing, step = end.point.bearing_to(other.point), apart / places_apart
        even = [end.point.moved(bearing, index * step) for index in range(4)]
        row = [neighbours.nearest(place, _OUT_OF_PLACE * step) for place in even]
        if row.count(None) > 1:
            continue
        ids = tuple(each.id if each else None for each in row)
        places = tuple(each.point if each else at for each, at in zip(row, even, strict=True))
        errors = [stretch, *(math.dist(*pair) / step for pair in zip(places, even, strict=True))]
        shape = _IN_PLACE * (2 - row.count(None)) + _MISSING * row.count(None)
        shape -= sum((error / _USUAL_ERROR) ** 2 for error in errors) / 2
        for way in (line := GateLine(ids, places), line.reversed()):
            yield shape + way.evidence(world), way
