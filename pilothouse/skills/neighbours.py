"""Finds the objects near a place without measuring to every one."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point


class Neighbours:
    """Answers are in the order of the objects' ids."""

    def __init__(self, objects: Iterable[MappedObject]) -> None:
        self._objects = sorted(objects, key=lambda each: each.north)
        self._norths = [each.north for each in self._objects]

    def near(self, place: Point, most: float, least: float = 0.0) -> list[MappedObject]:
        north, east = place
        first = bisect_left(self._norths, north - most)
        strip = self._objects[first : bisect_right(self._norths, north + most)]
        return sorted(
            each
            for each in strip
            if least <= math.hypot(each.north - north, each.east - east) <= most
        )

    def nearest(self, place: Point, most: float) -> MappedObject | None:
        near = self.near(place, most)
        return min(near, key=lambda each: math.dist(each.point, place)) if near else None

    def beside(self, one: MappedObject, most: float, least: float = 0.0) -> list[MappedObject]:
        return [each for each in self.near(one.point, most, least) if each is not one]
