"""Chooses where to look next: hints, then near what has been found, then a lawn-mower pattern."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from pilothouse.world.area import Area
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point, Pose

# The pattern's cells, in sensor reaches. From a cell's middle its corners are just in reach.
_LANE_SPACING, _CELL_LENGTH = 1.6, 1.0
_MOST_CELLS_EACH_WAY = 70
# Slivers can hide between a cell's points, so finer cells follow. They allow for a sensor that sees
# a little beyond its sure reach, and are not worth many tries at water that cannot be reached.
_FINE_CELL, _FINE_REACH, _MOST_FINE_FAILURES = 0.25, 1.1, 3
# A cell with few unseen neighbours goes first, or it would need a trip of its own later.
_TIDINESS = 0.3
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
        if self._pattern is None or self._pattern.area != world.area:
            self._pattern = _Pattern(world, self._clutter, self.within or world.area.fence)
        here, near = world.motion.point, 1.5 * world.vehicle.length
        hints = [Lookout(hint, "a hinted place") for hint in self._hints]
        for wanted in (requests, hints):
            fresh = [lookout for lookout in wanted if self._is_fresh(lookout, near)]
            if current and any(_is_at(each, current.place, near) for each in fresh):
                return current
            if fresh:
                return min(fresh, key=lambda lookout: here.distance_to(lookout.place))
        lookout = self._pattern.next_lookout(world, current)
        if lookout is None and not self._pattern.fine:
            corners = self.within or world.area.fence
            self._pattern = _Pattern(world, self._clutter, corners, fine=True)
            return self._pattern.next_lookout(world, None)
        return lookout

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
        self._frame = self._home.facing(_longest_side(water))
        along, across = zip(*map(self._frame.to_body, corners), strict=True)
        (xs, length), (ys, width) = (
            _divide(min(span), max(span), size * self._reach * (_FINE_CELL if fine else 1.0))
            for span, size in ((along, _CELL_LENGTH), (across, _LANE_SPACING))
        )
        self._local = np.array([(x, y) for y in ys for x in xs])
        self._shape = (len(ys), len(xs))
        self._middles = _to_world(self._frame, self._local)
        self._points = _to_world(self._frame, self._local[:, None] + _CORNERS * (length, width))
        self.unseen = shapely.contains_xy(
            water.polygon.intersection(self.area.polygon),
            self._points[..., 0],
            self._points[..., 1],
        )
        self._viewpoints_counted = 0
        self._points_to_see = max(1, int(self.unseen.sum()))

    @property
    def unseen_share(self) -> float:
        return int(self.unseen.sum()) / self._points_to_see

    def give_up(self, cell: int) -> None:
        self._failures += self.fine
        self.unseen[cell if self._failures < _MOST_FINE_FAILURES else slice(None)] = False

    def next_lookout(self, world: World, current: Lookout | None) -> Lookout | None:
        viewpoints = world.coverage.viewpoints
        for viewpoint in viewpoints[self._viewpoints_counted :]:
            self.unseen &= np.linalg.norm(self._points - viewpoint, axis=2) > self._reach
        self._viewpoints_counted = len(viewpoints)
        if (
            current
            and current.cell is not None
            and self.unseen[current.cell : current.cell + 1].any()
        ):
            return current
        cells = np.flatnonzero(self.unseen.any(axis=1))
        if not len(cells):
            return None
        found = [
            each.point
            for each in world.objects.values()
            if not each.moving and each.kind not in self._clutter and world.is_on_course(each)
        ]
        found += filter(self.area.inside_fence, (each.outline[0] for each in world.structures))
        middles = shapely.points(self._middles[cells])
        promising = shapely.dwithin(middles, shapely.MultiPoint(found), self._reach)
        reason = "water not yet seen"
        if promising.any():
            cells, reason = cells[promising], "near what has been found"
        straggling = _TIDINESS * self._reach * self._unseen_neighbours(cells)
        cell = int(cells[np.argmin(self._costs(world, cells) + straggling)])
        middle = Point(*self._middles[cell].tolist())
        return Lookout(self.area.nearest_inside(middle, 2 * world.vehicle.length), reason, cell)

    def _unseen_neighbours(self, cells: NDArray[np.intp]) -> NDArray[np.intp]:
        grid = np.pad(self.unseen.any(axis=1).reshape(self._shape), 1).astype(np.intp)
        beside = grid[:-2, 1:-1] + grid[2:, 1:-1] + grid[1:-1, :-2] + grid[1:-1, 2:]
        counts: NDArray[np.intp] = beside.ravel()[cells]
        return counts

    def _costs(self, world: World, cells: NDArray[np.intp]) -> NDArray[np.float64]:
        """Near is cheap, and so is staying in lane. Far from home is dear, in a vast area."""
        offsets = self._local[cells] - self._frame.to_body(world.motion.point)
        bearings = np.arctan2(offsets[:, 1], offsets[:, 0]) + self._frame.heading
        turning = (1 - np.cos(bearings - world.motion.heading)) * self._reach / 4
        from_home = np.hypot(*self._local[cells].T)
        straying = 1.5 * np.maximum(0.0, from_home - 6 * self._reach)
        costs: NDArray[np.float64] = np.hypot(*offsets.T) + np.abs(offsets[:, 1]) / 2 + turning
        costs += straying
        return costs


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
