"""Maps docks and piers as outlines: what is in view replaces what was there, the rest is kept."""

from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from pilothouse.world.findings import Structure
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import OutlineScan

# A corner seen this near a mapped one is the same corner, and moves it by this share.
_SAME_CORNER, _FRESH_SHARE = 0.6, 0.25
# Old and new overlap by this much at the horizon, so that they join.
_SEAM = 1.0
# What lies beyond the horizon was last seen from far off, and its wrinkles are noise.
_DETAIL, _DETAIL_AFAR = 0.15, 0.5
_SETTLED_DETAIL = 0.08
_LEAST_AREA = 0.2
# A fragment this near a structure in view was cut from it at the horizon, when the fix was out.
_FRAGMENT_AREA, _FRAGMENT_REACH = 2.0, 4.0
_SLIT = 0.02
_CIRCLE = shapely.get_coordinates(shapely.Point(0, 0).buffer(1))


class StructureMapper:
    def __init__(self) -> None:
        self.structures = ()

    @property
    def structures(self) -> tuple[Structure, ...]:
        return self._structures

    @structures.setter
    def structures(self, structures: Iterable[Structure]) -> None:
        self._structures = tuple(structures)
        self.shapes = np.array([shapely.Polygon(each.outline) for each in self._structures], object)

    def take(self, scan: OutlineScan, pose: Pose) -> None:
        outlines = [
            np.array([pose.to_world(*corner) for corner in outline])
            for outline in scan.outlines
            if len(outline) > 2 and np.isfinite(outline).all()
        ]
        # A single scan with nothing in it may only have missed, and docks do not leave.
        if not outlines and not (scan.settled and self._structures):
            return
        here = shapely.Point(pose.point)
        fresh = map(shapely.Polygon if scan.settled else self._steadied, outlines)
        seen = shapely.union_all(shapely.make_valid(np.array(list(fresh), object)))
        if scan.settled:
            touched = shapely.dwithin(self.shapes, here, scan.horizon + _SEAM)
        else:
            fragments = shapely.area(self.shapes) < _FRAGMENT_AREA
            touched = shapely.distance(self.shapes, seen) <= np.where(
                fragments, _FRAGMENT_REACH, _SEAM
            )
        if not outlines and not touched.any():
            return
        earlier = [self._structures[index].id for index in np.flatnonzero(touched)]
        shapes = self.shapes[touched]
        view = shapely.polygons(_CIRCLE * (scan.horizon - _SEAM) + pose.point)
        beyond = shapely.difference(shapes, view)
        if not scan.settled:
            beyond = shapely.simplify(beyond, _DETAIL_AFAR)
        whole = shapely.union_all([seen, *beyond])
        kept = [self._structures[index] for index in np.flatnonzero(~touched)]
        kept_shapes = list(self.shapes[~touched])
        for part in _solids(whole.simplify(_SETTLED_DETAIL if scan.settled else _DETAIL), here):
            # A wall that has been seen from one side has hardly any area.
            if part.area <= (0.0 if scan.settled else _LEAST_AREA):
                continue
            ids = (earlier[index] for index in np.flatnonzero(shapely.intersects(shapes, part)))
            corners = tuple(map(Point._make, shapely.get_coordinates(part)[:-1].tolist()))
            kept.append(Structure(self._free_id(ids, kept), corners))
            kept_shapes.append(part)
        self._structures, self.shapes = tuple(kept), np.array(kept_shapes, object)

    def _steadied(self, corners: np.ndarray) -> shapely.Polygon:
        known = np.array([corner for each in self.structures for corner in each.outline])
        if len(known):
            gaps = np.linalg.norm(corners[:, None] - known, axis=2)
            nearest, same = known[gaps.argmin(axis=1)], gaps.min(axis=1) < _SAME_CORNER
            corners = np.where(same[:, None], nearest + _FRESH_SHARE * (corners - nearest), corners)
        return shapely.Polygon(corners)

    def _free_id(self, earlier: Iterable[int], kept: list[Structure]) -> int:
        used = {each.id for each in kept}
        free = [each for each in earlier if each not in used]
        return min(free) if free else max([0, *used, *(each.id for each in self.structures)]) + 1


def _solids(whole: shapely.Geometry, boat: shapely.Point) -> Iterator[shapely.Polygon]:
    """An outline has no holes. The one that the boat floats in, a pond, is opened by a slit."""
    for part in shapely.get_parts(whole):
        if not isinstance(part, shapely.Polygon) or part.is_empty:
            continue
        ponds = [each for each in part.interiors if shapely.Polygon(each).contains(boat)]
        solid = shapely.Polygon(part.exterior, ponds)
        if ponds:
            slit = shapely.box(boat.x, boat.y, part.bounds[2] + 1, boat.y + _SLIT)
            yield from _solids(solid.difference(slit), boat)
        else:
            yield solid
