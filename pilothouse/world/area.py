"""Where the vehicle may go: a fence, less any keep-out zones."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Annotated

import shapely
from pydantic import AfterValidator, Field
from shapely.geometry.base import BaseGeometry

from pilothouse.world.geometry import Point
from pilothouse.world.schema import Metres

_MARGINS_REMEMBERED = 16


def simple_polygon(corners: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    # Drawing tools repeat the first corner to close the ring.
    distinct = tuple(corner for index, corner in enumerate(corners) if corner != corners[index - 1])
    if len(distinct) < 3:
        raise ValueError("a boundary needs at least three corners, each as [north, east]")
    if not shapely.Polygon(distinct).is_valid:
        raise ValueError("the boundary crosses itself; list its corners in order round the edge")
    return distinct


Boundary = Annotated[
    tuple[tuple[Metres, Metres], ...], Field(max_length=500), AfterValidator(simple_polygon)
]


@dataclass(frozen=True)
class Zone:
    """Water to stay out of: a polygon, a line or a single point, grown by `radius`."""

    name: str
    corners: tuple[Point, ...]
    radius: float = 0.0

    @cached_property
    def shape(self) -> BaseGeometry:
        if len(self.corners) > 2:
            return shapely.Polygon(self.corners)
        return shapely.MultiPoint(self.corners).convex_hull

    def contains(self, point: Point) -> bool:
        return self.distance_to(point) <= 0

    def distance_to(self, point: Point) -> float:
        return float(shapely.distance(self.shape, shapely.Point(point))) - self.radius


@dataclass(frozen=True)
class Area:
    fence: tuple[Point, ...]
    zones: tuple[Zone, ...] = ()
    # The boat keeps this much further from the fence, as it is not sure where it is.
    doubt: float = field(default=0.0, compare=False)

    @cached_property
    def polygon(self) -> shapely.Polygon:
        polygon = shapely.Polygon(self.fence)
        shapely.prepare(polygon)
        # Its index is built by its first uses, which two threads must not make at once.
        shapely.contains_xy(polygon, *zip(*self.fence, strict=True))
        return polygon

    def inside_fence(self, point: Point) -> bool:
        return bool(shapely.contains_xy(self.polygon, point.north, point.east))

    def room_at(self, point: Point) -> float:
        """The distance to the fence, or zero outside it."""
        if not self.inside_fence(point):
            return 0.0
        return float(shapely.distance(self._edge, shapely.points(point)))

    def distance_outside(self, point: Point) -> float:
        return float(shapely.distance(self.polygon, shapely.points(point)))

    def nearest_inside(self, point: Point, margin: float) -> Point:
        """The closest point that is `margin` clear of the fence and of every zone."""
        allowed = self._allowed(margin)
        if shapely.contains_xy(allowed, *point):
            return Point(*map(float, point))
        return Point(*shapely.shortest_line(allowed, shapely.Point(point)).coords[0])

    @cached_property
    def _allowed(self) -> Callable[[float], BaseGeometry]:
        @lru_cache(_MARGINS_REMEMBERED)
        def within(margin: float) -> BaseGeometry:
            allowed: BaseGeometry = self.polygon.buffer(-margin - self.doubt)
            for zone in self.zones:
                allowed = allowed.difference(zone.shape.buffer(zone.radius + margin))
            return self.polygon.representative_point() if allowed.is_empty else allowed

        return within

    @cached_property
    def _edge(self) -> shapely.LinearRing:
        return self.polygon.exterior
