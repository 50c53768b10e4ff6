"""Makes raw scanners look, to the map, like a sensor that gives detections and outlines."""

from collections.abc import Sequence

from pilothouse.drivers.interfaces import Sensor
from pilothouse.perception.lidar.classifier import load_classifier
from pilothouse.perception.lidar.pipeline import LidarPipeline
from pilothouse.perception.outlet import Outlet
from pilothouse.perception.ride import Ride
from pilothouse.world.findings import Structure
from pilothouse.world.geometry import Pose
from pilothouse.world.messages import ObjectScan, OutlineScan
from pilothouse.world.raw_messages import Sweep
from pilothouse.world.vessel import Boat


class LidarFeed:
    def __init__(self, boat: Boat, sweeps: Sensor[Sweep], ride: Ride) -> None:
        self._sweeps = sweeps
        self.pipeline = LidarPipeline(boat, load_classifier(boat))
        self.pipeline.placer.ride = ride
        self.scans: Outlet[ObjectScan] = Outlet()
        self.outlines: Outlet[OutlineScan] = Outlet()

    def step(self, time: float, pose: Pose | None, mapped: Sequence[Structure]) -> None:
        """A backlog is dropped, as catching up on it would only make the next one longer.

        With no pose, nothing is mapped, and an empty scan shows that the scanners are alive.
        """
        if pose is None:
            self.scans.waiting += [ObjectScan(time, ())] * bool(self._sweeps.read())
            return
        if newest := {sweep.scanner: sweep for sweep in self._sweeps.read()}:
            scan, outlines = self.pipeline.take(list(newest.values()), time, pose, mapped)
            self.scans.waiting.append(scan)
            if outlines:
                self.outlines.waiting.append(outlines)
