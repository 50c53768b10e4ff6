"""A decaying grid of what is too large to be one object, and the outlines that it holds.

A deck is met so flatly that only a moving boat's beams cover it. So a low cell wears out with the
distance that the boat has gone, and hardly with time: nearer views replace further ones, and a boat
that lies still forgets nothing. A tall cell would have been hit again, and soon goes.
"""

import math
from collections.abc import Sequence

import cv2
import numpy as np
import shapely

from pilothouse.perception.lidar import clusters as cluster
from pilothouse.perception.lidar import grid
from pilothouse.perception.lidar.candidates import Flags
from pilothouse.perception.lidar.clusters import Clusters
from pilothouse.world.compiled import Floats
from pilothouse.world.findings import Structure
from pilothouse.world.geometry import Point
from pilothouse.world.vessel import Boat

_FURTHEST_HORIZON = 60.0
_MOST_CELLS_TO_THE_HORIZON = 500
# The grid is laid afresh round the boat when it has gone this share of the horizon.
_SLACK = 0.2
# Cells wear only within this share of the horizon.
_SURE = 0.7
_LOW_WEARS_IN_HORIZONS, _LOW_WEARS_IN_SECONDS, _TALL_WEARS_IN_SECONDS = 0.6, 120.0, 5.0
_SLIT_CELLS = 3
# A small cluster this near a structure is part of it.
_ATTACHED_WITHIN = 0.6
# Spray is dimmer than this many times the water's intensity.
_DIMMEST_PART = 1.2


class Outliner:
    def __init__(self, boat: Boat, cell: float) -> None:
        lidar = boat.sensors.lidar
        self.horizon = min(lidar.range, _FURTHEST_HORIZON)
        self._cell = cell = max(cell, self.horizon / _MOST_CELLS_TO_THE_HORIZON)
        self._blind = min(each.blind_radius for each in boat.scanners)
        self._dim = lidar.water_intensity
        self._smallest = lidar.largest_object
        side = 2 * math.ceil((1 + _SLACK) * self.horizon / cell)
        # How much life each cell has left, from 1.
        self._life = np.zeros((2, side, side), dtype=np.float32)
        self._attached = np.zeros((side, side), dtype=np.uint8)
        # The first and last row, and the first and last column, that hold anything.
        self._used = np.array([side, -1, side, -1], dtype=np.int32)
        self._corner: tuple[int, int] | None = None
        self._worn: tuple[float, Point] | None = None
        # No gap that is narrower than the boat matters.
        self._closing = 0.4 * boat.hull.beam / cell
        self._reaching = cv2.getStructuringElement(
            cv2.MORPH_ELLIPSE, (2 * round(_ATTACHED_WITHIN / cell) + 1,) * 2
        )

    def follow(self, here: Point, mapped: Sequence[Structure]) -> None:
        """Keeps the grid round the boat. What comes into it is taken from the map."""
        side, was = len(self._attached), self._corner
        row, column = (round(each / self._cell) - side // 2 for each in here)
        if was and math.dist(was, (row, column)) * self._cell < _SLACK * self.horizon - 1:
            return
        self._corner = (row, column)
        corners = [self._in_cells(np.array(each.outline)) for each in mapped]
        corners = [
            each for each in corners if (each.max(0) >= 0).all() and each.min(0).max() < side
        ]
        if not corners and self._used[1] < 0:
            return
        life = np.zeros_like(self._life)
        for each in corners:
            cv2.fillPoly(life[grid.LOW], [np.floor(each[:, ::-1]).astype(np.int32)], 1.0)
        if was and max(abs(row - was[0]), abs(column - was[1])) < side:
            (rows, old_rows), (columns, old_columns) = (
                _overlap(shift, side) for shift in (row - was[0], column - was[1])
            )
            life[:, rows, columns] = self._life[:, old_rows, old_columns]
        self._life = life
        self._used[:] = (0, side - 1, 0, side - 1)
        self._trace(here)

    def covers(self, point: Point) -> bool:
        north, east = self._origin
        row, column = (
            int((point.north - north) // self._cell),
            int((point.east - east) // self._cell),
        )
        side = len(self._attached)
        return 0 <= row < side and 0 <= column < side and bool(self._attached[row, column])

    def touching(self, clusters: Clusters) -> Flags:
        """A dim cluster is never taken for part of a structure: it is spray, or a black buoy."""
        returns, labels, rows = clusters
        near = grid.mark_touching(
            returns, labels, len(rows), self._attached, *self._origin, self._cell
        )
        return near & (rows[:, cluster.MEAN_INTENSITY] > _DIMMEST_PART * self._dim)

    def paint(self, clusters: Clusters, large: Flags, touching: Flags, here: Point) -> None:
        rows = clusters.rows
        solid = rows[:, cluster.MEAN_HEIGHT] > grid.LOWEST_PART
        chosen, place = large | (touching & solid), (*self._origin, self._cell)
        grid.carve(*clusters[:2], large, *here, self._life[grid.LOW], *place)
        grid.paint(*clusters[:2], chosen, *here, self._life, self._used, *place)

    def erase(self, middle: Point, radius: float) -> None:
        row, column = self._in_cells(np.array(middle)).astype(int).tolist()
        for layer in self._life:
            cv2.circle(layer, (column, row), round(radius / self._cell), 0.0, cv2.FILLED)

    def outlines(self, time: float, here: Point) -> list[Floats]:
        """The corners of each structure's part within the horizon, north and east."""
        (then, there), self._worn = self._worn or (time, here), (time, here)
        if self._used[1] < 0:
            return []
        low = here.distance_to(there) / (_LOW_WEARS_IN_HORIZONS * self.horizon)
        wear = (low + (time - then) / _LOW_WEARS_IN_SECONDS, (time - then) / _TALL_WEARS_IN_SECONDS)
        band = (self._blind / self._cell, _SURE * self.horizon / self._cell)
        row, column = self._in_cells(np.array(here)).tolist()
        grid.wear_out(self._life, self._used, row, column, band, wear)
        view = shapely.Point(here).buffer(self.horizon)
        parts = shapely.get_parts(shapely.intersection(self._trace(here), view))
        return [
            shapely.get_coordinates(part.exterior)[:-1]
            for part in parts
            if isinstance(part, shapely.Polygon) and not part.is_empty
        ]

    @property
    def _origin(self) -> tuple[float, float]:
        row, column = self._corner or (0, 0)
        return row * self._cell, column * self._cell

    def _in_cells(self, places: Floats) -> Floats:
        return (places - self._origin) / self._cell

    def _trace(self, here: Point) -> np.ndarray:
        """The structures in the grid. What is too small for one is wiped, to be an object."""
        self._attached[:] = 0
        pad, (top, bottom, left, right) = round(self._closing) + len(self._reaching), self._used
        rows = slice(max(0, top - pad), max(0, bottom + pad))
        columns = slice(max(0, left - pad), max(0, right + pad))
        life, polygons = self._life[:, rows, columns], []
        filled = ((life[grid.LOW] > 0) | (life[grid.TALL] > 0)).view(np.uint8)
        if not filled.size:
            return np.empty(0, dtype=object)
        closed = _closed(filled, self._closing)
        # A wall met at a slant is a row of dots, so size is judged with the gaps bridged.
        attached = cv2.dilate(closed, self._reaching)
        for contour in cv2.findContours(attached, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            span = 2 * cv2.minEnclosingCircle(contour)[1] * self._cell - 2 * _ATTACHED_WITHIN
            if span < 0.9 * self._smallest:
                cv2.drawContours(attached, [contour], -1, 0, cv2.FILLED)
        kept = closed & attached
        boat = self._in_cells(np.array(here)) - (rows.start, columns.start)
        for contour in _outer_contours(kept, *boat.astype(int).tolist()):
            cells = cv2.approxPolyDP(contour, 1.3, closed=True)[:, 0, ::-1] + 0.5
            corners = (cells + np.array([rows.start, columns.start])) * self._cell + self._origin
            polygons.append(_solid(corners, self._cell))
            cv2.drawContours(attached, [contour], -1, 1, cv2.FILLED)
        life *= kept
        self._attached[rows, columns] = cv2.dilate(kept, self._reaching)
        left, top, width, height = cv2.boundingRect(kept)
        top, left = top + rows.start, left + columns.start
        side = len(self._attached)
        self._used[:] = (top, top + height - 1, left, left + width - 1) if width else (side, -1) * 2
        return np.array(polygons, dtype=object)


def _outer_contours(cells: np.ndarray, boat_row: int, boat_column: int) -> Sequence[np.ndarray]:
    """Where walls ring the boat, as in a pool, a slit is cut so that the water is outside them."""
    contours = cv2.findContours(cells, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    if all(cv2.pointPolygonTest(each, (boat_column, boat_row), False) < 0 for each in contours):
        return contours
    cells[: boat_row + 1, max(0, boat_column - _SLIT_CELLS) : boat_column + 1] = 0
    return cv2.findContours(cells, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]


def _solid(corners: Floats, cell: float) -> shapely.Geometry:
    """A wall is one cell thick, and its outline has no area until it is widened."""
    edge = shapely.LineString([*corners, corners[0]])
    rim = edge.buffer(cell / 4, cap_style="square", join_style="bevel")
    return shapely.union_all([shapely.Polygon(each.exterior) for each in shapely.get_parts(rim)])


def _closed(cells: np.ndarray, radius: float) -> np.ndarray:
    """Fills wherever a disc cannot go. A square would leave wedges in a bay that lies askew."""
    grown = cv2.distanceTransform(1 - cells, cv2.DIST_L2, 3) <= radius
    return np.asarray(
        cells | (cv2.distanceTransform(grown.view(np.uint8), cv2.DIST_L2, 3) > radius)
    )


def _overlap(shift: int, side: int) -> tuple[slice, slice]:
    """Along one axis: where the shifted grid and the old one hold the same cells."""
    return slice(max(0, -shift), side - max(0, shift)), slice(max(0, shift), side + min(0, shift))
