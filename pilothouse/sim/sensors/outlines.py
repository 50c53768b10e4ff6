"""The LiDAR's view of docks: the part within its horizon, with noisy corners."""

import random

import shapely

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.elements import Dock
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.view import blur
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import OutlineScan
from pilothouse.world.scanners import Lidar

_SCAN_SECONDS = 0.5


class SimOutlines:
    def __init__(self, lidar: Lidar, scene: Scene, chance: random.Random) -> None:
        self._lidar = lidar
        self._docks = [dock.polygon for dock in scene.of(Dock)]
        self._chance = chance
        self._horizon = lidar.range
        self._next_scan = 0.0
        self.scans: Mailbox[OutlineScan] = Mailbox()

    def step(self, time: float, pose: Pose, faults: frozenset[str]) -> None:
        if not self._docks or "lidar" in faults or time < self._next_scan - 1e-6:
            return
        self._next_scan = time + _SCAN_SECONDS
        here = shapely.Point(pose.point)
        near = [dock for dock in self._docks if shapely.dwithin(dock, here, self._horizon)]
        parts = (
            shapely.get_parts(shapely.intersection(near, here.buffer(self._horizon)))
            if near
            else ()
        )
        outlines = tuple(
            tuple(
                blur(self._lidar, self._chance, *pose.to_body(Point(*corner)))
                for corner in part.exterior.coords[:-1]
            )
            for part in parts
            if isinstance(part, shapely.Polygon) and not part.is_empty
        )
        self.scans.post(OutlineScan(time, self._horizon, outlines))
