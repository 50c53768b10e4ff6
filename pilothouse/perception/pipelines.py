"""Runs the LiDAR, vision and acoustic pipelines, whose outlets stand in for ready-made sensors."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from pilothouse.drivers.interfaces import Devices, Sensor
from pilothouse.drivers.mailbox import Mailbox
from pilothouse.perception.acoustics.bearings import BearingTaker
from pilothouse.perception.outlook import Outlook
from pilothouse.perception.ride import Ride
from pilothouse.world.compiled import Floats
from pilothouse.world.raw_messages import Frame, Sound, Sweep
from pilothouse.world.vessel import Boat

if TYPE_CHECKING:
    from pilothouse.perception.vision.color_table import ColorTable
    from pilothouse.perception.vision.feed import Seen

NO_RETURNS = np.empty((0, 3))


class Sight(Protocol):
    """What the console and the journal want of the vision pipeline."""

    @property
    def latest(self) -> Mapping[str, "Seen"]: ...

    @property
    def table(self) -> "ColorTable": ...


class Pipelines(Protocol):
    @property
    def outlets(self) -> Mapping[str, Mailbox[Any]]:
        """By the field of `Devices` that each takes the place of."""

    @property
    def vision(self) -> Sight | None: ...

    def step(self, outlook: Outlook) -> None:
        """Leaves readings in the outlets, as seen from the outlook's pose."""


def standing_in(pipelines: Pipelines, devices: Devices) -> Devices:
    return replace(devices, sweeps=None, frames=None, sound=None).swapping(pipelines.outlets)


class LocalPipelines:
    """Those of the three that have a sensor, on the caller's thread."""

    def __init__(
        self,
        boat: Boat,
        sweeps: Sensor[Sweep] | None = None,
        frames: Sensor[Frame] | None = None,
        sound: Sensor[Sound] | None = None,
    ) -> None:
        self._ride = Ride()
        self._lidar = self.vision = self._acoustics = None
        self.outlets: dict[str, Mailbox[Any]] = {}
        # North, east and height of the newest returns. They place the placards that cameras read.
        self.returns: Floats = NO_RETURNS
        # Each is imported only now, as it brings OpenCV with it.
        if sweeps:
            from pilothouse.perception.lidar.feed import LidarFeed

            self._lidar = LidarFeed(boat, sweeps, self._ride)
            self.outlets |= {"lidar": self._lidar.scans, "outlines": self._lidar.outlines}
        if frames:
            from pilothouse.perception.vision.feed import VisionFeed

            self.vision = VisionFeed(boat, frames)
            self.outlets |= self.vision.outlets
        if sound and (arm := boat.payloads.hydrophones):
            self._acoustics = sound, BearingTaker(arm)
            self.outlets["bearings"] = Mailbox()

    def warm_up(self) -> None:
        if self.vision:
            self.vision.warm_up()

    def note(self, outlook: Outlook) -> None:
        """Takes only the boat's motion from it. That is enough for one that is out of date."""
        if outlook.pose:
            for attitude in outlook.attitudes:
                self._ride.note_attitude(attitude)
            self._ride.note_pose(outlook.time, outlook.pose)

    def step(self, outlook: Outlook) -> None:
        self.note(outlook)
        if lidar := self._lidar:
            lidar.step(outlook)
            self.returns = lidar.pipeline.clusters.returns if lidar.scans.waiting else NO_RETURNS
        if self.vision:
            self.vision.step(outlook, self._ride.deck_at, self.returns)
        if self._acoustics:
            sound, taker = self._acoustics
            blocks = sound.read()
            heard = blocks if outlook.hydrophones_down else ()
            for bearing in taker.step(outlook.time, outlook.pose, heard) if outlook.pose else ():
                self.outlets["bearings"].post(bearing)
