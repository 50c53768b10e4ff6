"""Makes raw scanners look, to the map, like a sensor that gives detections and outlines."""

from pilothouse.drivers.interfaces import Sensor
from pilothouse.drivers.mailbox import Mailbox
from pilothouse.perception.lidar.classifier import load_classifier
from pilothouse.perception.lidar.pipeline import LidarPipeline
from pilothouse.perception.outlook import Outlook
from pilothouse.perception.ride import Ride
from pilothouse.world.messages import ObjectScan, OutlineScan
from pilothouse.world.raw_messages import Sweep
from pilothouse.world.vessel import Boat


class LidarFeed:
    def __init__(self, boat: Boat, sweeps: Sensor[Sweep], ride: Ride) -> None:
        self._sweeps = sweeps
        self.pipeline = LidarPipeline(boat, load_classifier(boat))
        self.pipeline.placer.ride = ride
        self.scans: Mailbox[ObjectScan] = Mailbox()
        self.outlines: Mailbox[OutlineScan] = Mailbox()

    def step(self, outlook: Outlook) -> None:
        """A backlog is dropped, as catching up on it would only make the next one longer.

        With no pose, nothing is mapped, and an empty scan shows that the scanners are alive.
        """
        time, pose, mapped = outlook.time, outlook.pose, outlook.structures
        if not (newest := {sweep.scanner: sweep for sweep in self._sweeps.read()}):
            return
        if pose is None:
            self.scans.post(ObjectScan(time, ()))
            return
        scan, outlines = self.pipeline.take(list(newest.values()), time, pose, mapped)
        self.scans.post(self.pipeline.naming_parts(scan, outlook.objects) if mapped else scan)
        if outlines:
            self.outlines.post(outlines)
