"""Recognises an obstacle field by three of its corner buoys."""

import math
from collections.abc import Iterator, Set
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations, compress, permutations
from typing import Annotated

import shapely
from pydantic import Field

from pilothouse import UNKNOWN, Line, MappedObject, Point, Settings, World, edges
from pilothouse.fields import Color, Fraction, Positive
from pilothouse.skills import Neighbours, label_evidence

# In sides: how near the fourth buoy must be to its place, and how near no other buoy may be.
_OUT_OF_PLACE, _ALONE = 0.15, 0.27
# In the units of `label_evidence`: for a fourth buoy in its place, for a totem within the field,
# for a corner with another tall buoy beside it, and for four corners round no totems.
_FOURTH, _A_TOTEM_WITHIN, _CROWDED, _EMPTY = 3.0, 0.7, -3.0, -8.0
# How far out a side's length usually is, as a share, and the cosine of a corner's angle.
_USUAL_STRETCH, _USUAL_SKEW = 0.12, 0.12


class CornerRules(Settings):
    side: Positive = 40.0
    side_tolerance: Fraction = 0.3
    square_within_deg: Annotated[float, Field(ge=0, le=45)] = 20.0
    corner_color: Color = "white"


@dataclass(frozen=True)
class ObstacleField:
    ids: tuple[int, ...]
    # In order round the edge. The last is only supposed if there are three ids.
    corners: tuple[Point, ...]

    @cached_property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(self.corners)

    @property
    def sides(self) -> list[Line]:
        """Each faces into the field."""
        sides = edges(self.corners)
        inward = sides[0].centre.to_body(self.corners[2])[0] > 0
        return sides if inward else [Line(*side[::-1]) for side in sides]

    def way_across(self, start: Point) -> tuple[Line, Line]:
        """In by the nearest side and out by the opposite one."""
        sides = self.sides
        first = min(range(4), key=lambda index: start.distance_to(sides[index].centre.point))
        return sides[first], Line(*sides[(first + 2) % 4][::-1])

    def contents(self, world: World) -> list[MappedObject]:
        norths, easts = zip(*self.corners, strict=True)
        south, north, west, east = min(norths), max(norths), min(easts), max(easts)
        near = [
            each
            for each in world.objects.values()
            if south < each.north < north and west < each.east < east and each.id not in self.ids
        ]
        inside = shapely.contains_xy(self.polygon, [e.north for e in near], [e.east for e in near])
        return list(compress(near, inside))


def find_field(
    world: World, rules: CornerRules, taken: Set[int]
) -> tuple[ObstacleField, float] | None:
    """The one that shape and labels together make likeliest, with the evidence for it."""
    free = [each for each in world.objects.values() if each.id not in taken and not each.moving]
    # The middle buoys of a row of gates look the same, but stand close together.
    alike = Neighbours(e for e in free if e.kind == "marker" or e.color == rules.corner_color)

    @cache
    def as_corner(number: int) -> float:
        buoy = world.objects[number]
        crowded = bool(alike.beside(buoy, _ALONE * rules.side))
        return label_evidence(world, buoy, ["totem"], [rules.corner_color]) + _CROWDED * crowded

    corners = [
        each
        for each in free
        if (each.kind == "totem" or each.color == rules.corner_color)
        and as_corner(each.id) > -2
        and world.is_on_course(each)
    ]
    lasting = (each for each in free if each.kind == "totem" or each.color != UNKNOWN)
    fields = [
        (field, shape + sum(map(as_corner, field.ids)))
        for field, shape in _fields(corners, Neighbours(lasting), rules)
    ]
    best: tuple[ObstacleField, float] | None = None
    for field, evidence in sorted(fields, key=lambda each: -each[1]):
        if best and evidence + 3 * _A_TOTEM_WITHIN <= best[1]:
            break
        totems = sum(each.kind == "totem" for each in field.contents(world))
        empty = (
            totems < 2 and len(field.ids) == 4 and all(map(world.coverage.has_seen, field.corners))
        )
        weighed = evidence + _A_TOTEM_WITHIN * min(3, totems) + _EMPTY * empty
        best = (field, weighed) if best is None or weighed > best[1] else best
    return best


def unseen_middles(world: World, rules: CornerRules, taken: Set[int]) -> tuple[Point, ...]:
    """Where to go to see the far corners of a field, of which two corners and a totem are seen."""
    totems = [each for each in world.find_on_course("totem") if each.id not in taken]
    corners = [each for each in totems if each.color == rules.corner_color]
    middles = []
    for side in (Line(one.point, other.point) for one, other in permutations(corners, 2)):
        if abs(side.width / rules.side - 1) > rules.side_tolerance / 2:
            continue
        far = [side.centre.to_world(rules.side, way * side.width / 2) for way in (-1, 1)]
        middle = side.centre.to_world(0.6 * rules.side)
        inner = (e for e in totems if e not in corners)
        likely = any(each.point.distance_to(middle) < rules.side / 2 for each in inner)
        if (
            likely
            and all(map(world.area.inside_fence, far))
            and not all(map(world.coverage.has_seen, far))
        ):
            middles.append(middle)
    return tuple(middles)


def _fields(
    buoys: list[MappedObject], every: Neighbours, rules: CornerRules
) -> Iterator[tuple[ObstacleField, float]]:
    """Each with what its shape says for it. The fourth corner may be an object of any kind."""
    askew = math.sin(math.radians(rules.square_within_deg))
    shortest, longest = (rules.side * (1 + sign * rules.side_tolerance) for sign in (-1, 1))
    neighbours, slack = Neighbours(buoys), _OUT_OF_PLACE * rules.side
    for elbow in buoys:
        for one, other in combinations(neighbours.beside(elbow, longest, shortest), 2):
            skew = math.cos(elbow.point.bearing_to(one.point) - elbow.point.bearing_to(other.point))
            if abs(skew) > askew:
                continue
            stretches = (elbow.point.distance_to(e.point) / rules.side - 1 for e in (one, other))
            shape = (
                -(sum((e / _USUAL_STRETCH) ** 2 for e in stretches) + (skew / _USUAL_SKEW) ** 2) / 2
            )
            far = Point(one.north + other.north - elbow.north, one.east + other.east - elbow.east)
            ids, places = (one.id, elbow.id, other.id), (one.point, elbow.point, other.point)
            yield ObstacleField(ids, (*places, far)), shape
            if fourth := every.nearest(far, slack):
                fit = _FOURTH * (2 - (2 * fourth.point.distance_to(far) / slack) ** 2)
                yield ObstacleField((*ids, fourth.id), (*places, fourth.point)), shape + fit
