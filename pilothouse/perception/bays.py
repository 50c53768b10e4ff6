"""Finds docking bays in mapped outlines, after Minion's App. E: a hollow with a clear way in."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pilothouse.world.findings import Bay, Structure
from pilothouse.world.geometry import Point, Pose, wrap

# A bay is walled on three sides, for at least this share of each.
_WALLED = 0.6
_WALL_WITHIN = 0.5


def find_bays(structures: Sequence[Structure], length: float, beam: float) -> tuple[Bay, ...]:
    """Those that a hull of this size could enter."""
    shapes = [shapely.Polygon(each.outline) for each in structures]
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
