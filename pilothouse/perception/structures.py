"""Maps docks and piers as outlines: what is in view replaces what was there, the rest is kept."""

from collections.abc import Iterable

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
_LEAST_AREA = 0.2


class StructureMapper:
    def __init__(self) -> None:
        self.structures: tuple[Structure, ...] = ()

    def take(self, scan: OutlineScan, pose: Pose) -> None:
        outlines = [
            np.array([pose.to_world(*corner) for corner in outline])
            for outline in scan.outlines
            if len(outline) > 2 and np.isfinite(outline).all()
        ]
        # A scan with nothing in it may only have missed, and docks do not leave.
        if not outlines:
            return
        mapped = [(each, shapely.Polygon(each.outline)) for each in self.structures]
        seen = shapely.union_all([shapely.make_valid(self._steadied(each)) for each in outlines])
        touched = [(each, shape) for each, shape in mapped if shapely.dwithin(shape, seen, _SEAM)]
        in_view = shapely.Point(pose.point).buffer(scan.horizon - _SEAM)
        beyond = (shape.difference(in_view).simplify(_DETAIL_AFAR) for _, shape in touched)
        whole = shapely.union_all([seen, *beyond])
        replaced = {each.id for each, _ in touched}
        kept = [each for each in self.structures if each.id not in replaced]
        for part in shapely.get_parts(whole.simplify(_DETAIL)):
            if isinstance(part, shapely.Polygon) and part.area > _LEAST_AREA:
                earlier = (each.id for each, shape in touched if shape.intersects(part))
                corners = tuple(map(Point._make, part.exterior.coords[:-1]))
                kept.append(Structure(self._free_id(earlier, kept), corners))
        self.structures = tuple(kept)

    def _steadied(self, corners: np.ndarray) -> shapely.Polygon:
        known = np.array([corner for each in self.structures for corner in each.outline])
        if len(known):
            gaps = np.linalg.norm(corners[:, None] - known, axis=2)
            nearest, same = known[gaps.argmin(axis=1)], gaps.min(axis=1) < _SAME_CORNER
            corners = np.where(same[:, None], nearest + _FRESH_SHARE * (corners - nearest), corners)
        return shapely.Polygon(corners)

    def _free_id(self, earlier: Iterable[int], kept: list[Structure]) -> int:
        used = {each.id for each in kept}
        unused = max([0, *used, *(each.id for each in self.structures)]) + 1
        return min((each for each in earlier if each not in used), default=unused)
