"""Chooses where to look next: hints, then a short tour of the water not yet seen."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from pilothouse.executive.tour import Tour
from pilothouse.world.area import Area
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point, Pose

# The pattern's cells, in sensor reaches. From a cell's middle its corners are just in reach.
_LANE_SPACING, _CELL_LENGTH = 1.6, 1.0
_MOST_CELLS_EACH_WAY = 70
# Slivers can hide between a cell's points, so finer cells follow. They allow for a sensor that sees
# a little beyond its sure reach, and are not worth many tries at water that cannot be reached.
_FINE_CELL, _FINE_REACH, _MOST_FINE_FAILURES = 0.25, 1.1, 3
# A tour takes in this many cells at the most, which are those nearest the boat.
_MOST_STOPS = 48
# Water of more cells than this may never all be seen, so it is searched in rings round the launch.
_VAST = 120
# Water near what has been found goes first, unless over this share of the water seen is as near.
_TELLING = 0.5
# That share is taken over at least this many points, as the first few prove nothing.
_LEAST_SAMPLE = 40
_SAME_OBJECT = 1.0
_CORNERS = np.array([(0, 0), (-1, -1), (-1, 1), (1, -1), (1, 1)]) * 0.42


class Lookout(NamedTuple):
    place: Point
    reason: str
    cell: int | None = None
    # The place is that of an object, to be faced from close by.
    facing: bool = False


class Search:
    def __init__(self, hints: Sequence[Point], clutter: Sequence[str] = ()) -> None:
        self._clutter = clutter
        self._hints = hints
        self._pattern: _Pattern | None = None
        self.visited: list[Point] = []
        self._faced: list[Point] = []
        self.within: tuple[Point, ...] = ()

    @property
    def unsearched(self) -> float:
        """The share of the water, as it was when a lookout was last chosen."""
        pattern = self._pattern
        return 1.0 if pattern is None else 0.0 if pattern.fine else pattern.unseen_share

    def confine(self, corners: tuple[Point, ...]) -> None:
        """Hints, and places that a ready check asks for, are visited wherever they are."""
        self.within, self._pattern = corners, None

    def next_lookout(
        self, world: World, requests: Sequence[Lookout], current: Lookout | None
    ) -> Lookout | None:
        """Keeps to `current` until it is no longer needed, or something more pressing turns up."""
        pattern = self._pattern_for(world)
        here, near = world.motion.point, 1.5 * world.vehicle.length
        hints = [Lookout(hint, "a hinted place") for hint in self._hints]
        for wanted in (requests, hints):
            fresh = [lookout for lookout in wanted if self._is_fresh(lookout, near)]
            if current and any(_is_at(each, current.place, near) for each in fresh):
                return current
            if fresh:
                return min(fresh, key=lambda lookout: here.distance_to(lookout.place))
        lookout = pattern.next_lookout(world, current)
        if lookout is None and not pattern.fine:
            corners = self.within or world.area.fence
            self._pattern = _Pattern(world, self._clutter, corners, fine=True)
            return self._pattern.next_lookout(world, None)
        return lookout

    def tour_with(self, world: World, entries: Mapping[str, Point]) -> tuple[str | None, float]:
        """For one tour of these tasks and the unseen water: the first task, and its length.

        The first is None if some water comes before it. Lookouts then follow the same tour.
        """
        tour = self._pattern_for(world).plan(world, entries)
        first = next(iter(tour.order), None)
        return first if isinstance(first, str) else None, tour.length

    def _pattern_for(self, world: World) -> "_Pattern":
        if self._pattern is None or self._pattern.area != world.area:
            self._pattern = _Pattern(world, self._clutter, self.within or world.area.fence)
        return self._pattern

    def tried(self, lookout: Lookout) -> None:
        """The vehicle has been there, or cannot get there."""
        if lookout.cell is None or self._pattern is None:
            (self._faced if lookout.facing else self.visited).append(lookout.place)
        else:
            self._pattern.give_up(lookout.cell)

    def _is_fresh(self, lookout: Lookout, near: float) -> bool:
        done = self._faced if lookout.facing else self.visited
        return not any(_is_at(lookout, place, near) for place in done)


def _is_at(lookout: Lookout, place: Point, near: float) -> bool:
    return lookout.place.distance_to(place) <= (_SAME_OBJECT if lookout.facing else near)


class _Pattern:
    """Lanes along the water's longest side, cut into cells that each have a few points to see."""

    def __init__(
        self,
        world: World,
        clutter: Sequence[str],
        corners: tuple[Point, ...],
        *,
        fine: bool = False,
    ) -> None:
        self._clutter = clutter
        self.area, self.fine = world.area, fine
        self._reach = world.coverage.reach * (_FINE_REACH if fine else 1.0)
        self._failures = 0
        self._home = world.launch_point
        water = Area(corners)
        frame = self._home.facing(_longest_side(water))
        along, across = zip(*map(frame.to_body, corners), strict=True)
        (xs, length), (ys, width) = (
            _divide(min(span), max(span), size * self._reach * (_FINE_CELL if fine else 1.0))
            for span, size in ((along, _CELL_LENGTH), (across, _LANE_SPACING))
        )
        middles = np.array([(x, y) for y in ys for x in xs])
        self._points = _to_world(frame, middles[:, None] + _CORNERS * (length, width))
        self._tour: Tour[int | str] = Tour()
        self._stops: dict[int | str, Point] = {}
        self._planned_for: tuple[object, ...] = ()
        self._planned_at = -math.inf
        self.unseen = shapely.contains_xy(
            water.polygon.intersection(self.area.polygon),
            self._points[..., 0],
            self._points[..., 1],
        )
        self._water, self._promising = self.unseen.copy(), False
        self._viewpoints_counted = 0
        self._points_to_see = max(1, int(self.unseen.sum()))

    @property
    def unseen_share(self) -> float:
        return int(self.unseen.sum()) / self._points_to_see

    def give_up(self, cell: int) -> None:
        self._failures += self.fine
        self.unseen[cell if self._failures < _MOST_FINE_FAILURES else slice(None)] = False

    def next_lookout(self, world: World, current: Lookout | None) -> Lookout | None:
        tasks = {k: place for k, place in self._stops.items() if isinstance(k, str)}
        tour = self.plan(world, tasks if world.time == self._planned_at else {})
        cell = next((each for each in tour.order if isinstance(each, int)), None)
        if cell is None:
            return None
        place = self.area.nearest_inside(self._stops[cell], 2 * world.vehicle.length)
        if current and current.cell == cell and _is_at(current, place, self._reach / 2):
            return current
        reason = "near what has been found" if self._promising else "water not yet seen"
        return Lookout(place, reason, cell)

    def plan(self, world: World, entries: Mapping[str, Point]) -> Tour[int | str]:
        viewpoints, self._planned_at = world.coverage.viewpoints, world.time
        for viewpoint in viewpoints[self._viewpoints_counted :]:
            self.unseen &= np.linalg.norm(self._points - viewpoint, axis=2) > self._reach
        self._viewpoints_counted = len(viewpoints)
        situation = (int(self.unseen.sum()), len(viewpoints) // 8, *entries)
        if situation != self._planned_for:
            self._planned_for = situation
            self._stops = self._cells_to_see(world)
            self._stops.update(entries.items())
            # From a little ahead, as turning round takes time.
            self._tour.plan(world.motion.pose.to_world(self._reach / 4), self._stops)
        return self._tour

    def _cells_to_see(self, world: World) -> dict[int | str, Point]:
        """Each with the middle of its unseen points."""
        cells = np.flatnonzero(self.unseen.any(axis=1))
        unseen = self.unseen[cells, :, None]
        places = (self._points[cells] * unseen).sum(axis=1) / unseen.sum(axis=1)
        found = [
            each.point
            for each in world.objects.values()
            if not each.moving and each.kind not in self._clutter and world.is_on_course(each)
        ]
        found += filter(self.area.inside_fence, (each.outline[0] for each in world.structures))
        near, seen_near = (
            shapely.dwithin(shapely.points(each), shapely.MultiPoint(found), self._reach)
            for each in (places, self._points[self._water & ~self.unseen])
        )
        telling = seen_near.sum() <= _TELLING * max(seen_near.size, _LEAST_SAMPLE)
        self._promising = bool(near.any() and telling)
        if self._promising:
            cells, places = cells[near], places[near]
        elif len(cells) > _VAST and not self.fine:
            from_home = np.linalg.norm(self._points[cells, 0] - self._home, axis=1)
            rings = from_home // (_LANE_SPACING * self._reach)
            cells, places = cells[rings == rings.min()], places[rings == rings.min()]
        costs = np.linalg.norm(places - world.motion.point, axis=1)
        chosen = np.argsort(costs, kind="stable")[:_MOST_STOPS].tolist()
        return {int(cells[each]): Point(*places[each].tolist()) for each in chosen}


def _longest_side(area: Area) -> float:
    corners = [Point(*xy) for xy in shapely.get_coordinates(area.polygon.minimum_rotated_rectangle)]
    start, end = max(pairwise(corners), key=lambda side: math.dist(*side))
    return start.bearing_to(end)


def _divide(low: float, high: float, most: float) -> tuple[list[float], float]:
    """The middles of equal parts of a span, and their size."""
    low, high = max(low, -_MOST_CELLS_EACH_WAY * most), min(high, _MOST_CELLS_EACH_WAY * most)
    count = max(1, math.ceil((high - low) / most))
    size = (high - low) / count
    return [low + (index + 0.5) * size for index in range(count)], size


def _to_world(frame: Pose, local: NDArray[np.float64]) -> NDArray[np.float64]:
    cos, sin = math.cos(frame.heading), math.sin(frame.heading)
    world: NDArray[np.float64] = local @ np.array([[cos, sin], [-sin, cos]]) + frame.point
    return world
