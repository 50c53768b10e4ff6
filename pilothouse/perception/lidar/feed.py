"""Makes raw scanners look, to the map, like a sensor that gives detections and outlines."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from pilothouse.drivers.interfaces import Sensor
from pilothouse.perception.lidar.classifier import load_classifier
from pilothouse.perception.lidar.pipeline import LidarPipeline
from pilothouse.world.findings import Structure
from pilothouse.world.geometry import Pose
from pilothouse.world.messages import ObjectScan, OutlineScan
from pilothouse.world.raw_messages import Attitude, Sweep
from pilothouse.world.vessel import Boat

Message = TypeVar("Message")


class _Outlet(Generic[Message]):
    def __init__(self) -> None:
        self.waiting: list[Message] = []

    def read(self) -> list[Message]:
        messages, self.waiting = self.waiting, []
        return messages


class LidarFeed:
    def __init__(
        self, boat: Boat, sweeps: Sensor[Sweep], attitude: Sensor[Attitude] | None
    ) -> None:
        self._sweeps, self._attitude = sweeps, attitude
        self.pipeline = LidarPipeline(boat, load_classifier(boat))
        self.scans: _Outlet[ObjectScan] = _Outlet()
        self.outlines: _Outlet[OutlineScan] = _Outlet()

    def step(self, time: float, pose: Pose | None, mapped: Sequence[Structure]) -> None:
        """A backlog is dropped, as catching up on it would only make the next one longer.

        With no pose, nothing is mapped, and an empty scan shows that the scanners are alive.
        """
        if pose is None:
            self.scans.waiting += [ObjectScan(time, ())] * bool(self._sweeps.read())
            return
        self.pipeline.placer.note_pose(time, pose)
        for attitude in self._attitude.read() if self._attitude else ():
            self.pipeline.placer.note_attitude(attitude)
        if newest := {sweep.scanner: sweep for sweep in self._sweeps.read()}:
            scan, outlines = self.pipeline.take(list(newest.values()), time, pose, mapped)
            self.scans.waiting.append(scan)
            if outlines:
                self.outlines.waiting.append(outlines)
