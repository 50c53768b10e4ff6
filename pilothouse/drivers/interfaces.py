"""What the autonomy needs of its devices. Simulated and real ones look the same from here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from pilothouse.world.messages import (
    BatteryReading,
    ColorFrame,
    CompassReading,
    GpsFix,
    GyroReading,
    Heartbeat,
    ObjectScan,
    ThrusterState,
)

Message_co = TypeVar("Message_co", covariant=True)


class Sensor(Protocol[Message_co]):
    def read(self) -> Sequence[Message_co]:
        """What has arrived since the last call, oldest first. Never waits."""


class SwitchedSensor(Sensor[Message_co], Protocol[Message_co]):
    """A sensor that costs enough to be left off until a task needs it."""

    def switch(self, on: bool) -> None: ...


class Thrusters(Protocol):
    def command(self, demand: ThrusterState) -> None:
        """Holds until the next command, or goes to zero after the boat's `command_timeout`."""

    def feedback(self) -> ThrusterState:
        """The newest measured thrust and angles."""


@dataclass(frozen=True)
class Devices:
    gps: Sensor[GpsFix]
    compass: Sensor[CompassReading]
    gyro: Sensor[GyroReading]
    lidar: Sensor[ObjectScan]
    camera: SwitchedSensor[ColorFrame]
    battery: Sensor[BatteryReading]
    link: Sensor[Heartbeat]
    thrusters: Thrusters
