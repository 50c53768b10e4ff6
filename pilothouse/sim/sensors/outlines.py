"""The LiDAR's view of docks: the part within its horizon, with noisy corners."""

import random
from collections.abc import Iterator

import shapely

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.elements import Dock
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.view import blur
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import OutlineScan
from pilothouse.world.scanners import Lidar

_SCAN_SECONDS = 0.5
_CIRCLE = shapely.get_coordinates(shapely.Point(0, 0).buffer(1))


class SimOutlines:
    def __init__(self, lidar: Lidar, scene: Scene, chance: random.Random) -> None:
        self._lidar = lidar
        self._docks = [_bounded(dock.polygon) for dock in scene.of(Dock)]
        self._chance = chance
        self._horizon = lidar.range
        self._next_scan = 0.0
        self.scans: Mailbox[OutlineScan] = Mailbox()

    def step(self, time: float, pose: Pose, faults: frozenset[str]) -> None:
        if not self._docks or "lidar" in faults or time < self._next_scan - 1e-6:
            return
        self._next_scan = time + _SCAN_SECONDS
        outlines = tuple(
            tuple(blur(self._lidar, self._chance, *pose.to_body(corner)) for corner in corners)
            for corners in self._in_view(pose.point)
        )
        self.scans.post(OutlineScan(time, self._horizon, outlines))

    def _in_view(self, here: Point) -> Iterator[list[Point]]:
        for dock, corners, centre, radius in self._docks:
            distance = here.distance_to(centre)
            if distance + radius < self._horizon:
                yield corners
            elif distance - radius < self._horizon:
                view = shapely.polygons(_CIRCLE * self._horizon + here)
                for part in shapely.get_parts(shapely.intersection(dock, view)):
                    if isinstance(part, shapely.Polygon) and not part.is_empty:
                        yield _corners(part)


def _corners(polygon: shapely.Polygon) -> list[Point]:
    return [Point(*each) for each in shapely.get_coordinates(polygon.exterior)[:-1].tolist()]


def _bounded(dock: shapely.Polygon) -> tuple[shapely.Polygon, list[Point], Point, float]:
    """With its corners, and a circle round it."""
    corners, centre = _corners(dock), Point(*dock.centroid.coords[0])
    return dock, corners, centre, max(map(centre.distance_to, corners))
