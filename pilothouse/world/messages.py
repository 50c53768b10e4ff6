"""What drivers send and receive. `time` is when the message arrived, on the injected clock."""

from typing import NamedTuple

UNKNOWN = "unknown"
KINDS = ("marker", "ball", "totem", "light_tower", "post", "vessel")
COLORS = ("red", "green", "blue", "yellow", "white", "black", "orange")
# Perception that is switched on only while a task asks for it.
COLOR_SERVICE = "color"
SERVICES = (COLOR_SERVICE,)


class GpsFix(NamedTuple):
    time: float
    lat: float
    lon: float
    velocity_north: float
    velocity_east: float


class CompassReading(NamedTuple):
    time: float
    heading: float


class GyroReading(NamedTuple):
    time: float
    yaw_rate: float


class Detection(NamedTuple):
    """One noisy sighting, from the boat's centre. It does not say which object it is of."""

    forward: float
    right: float
    radius: float
    kind: str


class ObjectScan(NamedTuple):
    time: float
    detections: tuple[Detection, ...]


class ColorReading(NamedTuple):
    forward: float
    right: float
    color: str


class ColorFrame(NamedTuple):
    time: float
    readings: tuple[ColorReading, ...]


class ThrusterState(NamedTuple):
    """A command or its feedback: bollard newtons and radians, in the boat file's order."""

    time: float
    thrust: tuple[float, ...]
    angles: tuple[float, ...]


class BatteryReading(NamedTuple):
    time: float
    charge: float


class Heartbeat(NamedTuple):
    """A sign of life from the shore."""

    time: float
