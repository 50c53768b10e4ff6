"""Finds docking bays in mapped outlines, after Minion's App. E: a hollow with a clear way in."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pilothouse.world.findings import Bay
from pilothouse.world.geometry import Point, Pose, wrap

# A bay is walled on three sides, for at least this share of each.
_WALLED = 0.6
_WALL_WITHIN = 0.5
_SECONDS_BETWEEN_SEARCHES = 2.0
_FRESH_SHARE, _MOST_MISSES = 0.5, 3


class BayMapper:
    """Steadies bays from search to search, and searches only where outlines can have changed."""

    def __init__(self, length: float, beam: float, reach: float) -> None:
        self._size, self._reach = (length, beam), reach
        self._searched = np.empty(0, object)
        self._searched_at = -math.inf
        # How many searches running have missed each.
        self._misses: dict[Bay, int] = {}
        self.bays: tuple[Bay, ...] = ()

    def update(self, shapes: np.ndarray, here: Point, time: float) -> None:
        """`shapes` are the structures' polygons, in a new array whenever they change."""
        if shapes is self._searched or time - self._searched_at < _SECONDS_BETWEEN_SEARCHES:
            return
        # The first search takes in a whole map that has been restored.
        reach = self._reach if len(self._searched) else math.inf
        self._searched, self._searched_at = shapes, time
        found = find_bays(_within(shapes, here, reach + 3 * self._size[0]), *self._size)
        earlier, self._misses = self._misses, {}
        for bay in (each for each in found if here.distance_to(each.mouth.point) <= reach):
            same = next((each for each in earlier if _is_same(each, bay)), None)
            self._misses[_blend(same, bay) if same else bay] = 0
        for bay, misses in earlier.items():
            misses += here.distance_to(bay.mouth.point) <= reach
            replaced = any(_overlap(bay, each) for each in self._misses)
            if not replaced and misses <= _MOST_MISSES:
                self._misses[bay] = misses
        self.bays = tuple(self._misses)


def _within(shapes: np.ndarray, here: Point, reach: float) -> list[shapely.Polygon]:
    if math.isfinite(reach):
        north, east = here
        window = shapely.box(north - reach, east - reach, north + reach, east + reach)
        shapes = shapely.intersection(shapes[shapely.intersects(shapes, window)], window)
    return [part for part in shapely.get_parts(shapes) if isinstance(part, shapely.Polygon)]


def _is_same(one: Bay, other: Bay) -> bool:
    near = one.mouth.point.distance_to(other.mouth.point) < one.width / 6
    near &= abs(one.width - other.width) < one.width / 6
    return near and abs(wrap(one.mouth.heading - other.mouth.heading)) < 0.1


def _overlap(one: Bay, other: Bay) -> bool:
    ahead, aside = other.mouth.to_body(one.mouth.to_world(one.length / 2))
    return 0 < ahead < other.length and abs(aside) < other.width / 2


def _blend(old: Bay, new: Bay) -> Bay:
    north, east, _, width, length = (
        was + _FRESH_SHARE * (now - was)
        for was, now in zip((*old.mouth, *old[1:]), (*new.mouth, *new[1:]), strict=True)
    )
    heading = wrap(old.mouth.heading + _FRESH_SHARE * wrap(new.mouth.heading - old.mouth.heading))
    return Bay(Pose(north, east, heading), width, length)


def find_bays(shapes: Sequence[shapely.Polygon], length: float, beam: float) -> tuple[Bay, ...]:
    """Those that a hull of this size could enter."""
    solid = shapely.union_all(shapes)
    bays = []
    for shape in shapes:
        # Shrinking and regrowing parts the hollows that slivers along the hull would join.
        hollows = shape.convex_hull.difference(shape).buffer(-beam / 2, join_style="mitre")
        for core in shapely.get_parts(hollows):
            if core.is_empty:
                continue
            for bay in _ways_in(core.buffer(beam / 2, join_style="mitre")):
                if bay.length > length / 2 and _is_a_bay(bay, solid, length, beam):
                    bays.append(bay)
                    break
    return tuple(bays)


def _ways_in(hollow: BaseGeometry) -> Iterator[Bay]:
    """The rectangle that fits a hollow, entered from each of its sides."""
    corners = shapely.get_coordinates(hollow.simplify(0.2))
    sides = np.diff(corners, axis=0)
    # Every side has a say in the angle, and the long ones, which are surest, have most.
    turns = np.exp(4j * np.arctan2(sides[:, 1], sides[:, 0])) * np.sum(sides**2, axis=1)
    angle, middle = float(np.angle(turns.sum())) / 4, Point(*hollow.centroid.coords[0])
    local = np.array([middle.facing(angle).to_body(Point(*each)) for each in corners])
    along, across = np.ptp(local, axis=0).tolist()
    # Noise only ever widens the bounds, whereas the area is fair.
    fair = math.sqrt(hollow.area / (along * across))
    for quarter in range(4):
        depth, width = (across, along) if quarter % 2 else (along, across)
        heading = wrap(angle + quarter * math.pi / 2)
        yield Bay(
            middle.moved(heading, -fair * depth / 2).facing(heading), fair * width, fair * depth
        )


def _is_a_bay(bay: Bay, solid: BaseGeometry, length: float, beam: float) -> bool:
    mouth, half = bay.mouth, bay.width / 2
    lane = _box(mouth, -1.5 * length, 0.8 * bay.length, beam / 2)
    shares = np.linspace(0.1, 0.9, 5).tolist()
    walls = (
        [mouth.to_world(share * bay.length, -half) for share in shares],
        [mouth.to_world(share * bay.length, half) for share in shares],
        [mouth.to_world(bay.length, (2 * share - 1) * half) for share in shares],
    )
    return not lane.intersects(solid) and all(
        shapely.dwithin(shapely.points(wall), solid, _WALL_WITHIN).mean() >= _WALLED
        for wall in walls
    )


def _box(frame: Pose, back: float, front: float, half_width: float) -> shapely.Polygon:
    corners = ((back, -half_width), (back, half_width), (front, half_width), (front, -half_width))
    return shapely.Polygon([frame.to_world(*corner) for corner in corners])
