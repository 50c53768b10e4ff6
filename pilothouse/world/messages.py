"""What drivers send and receive. `time` is when the message arrived, on the injected clock."""

from typing import NamedTuple

UNKNOWN = "unknown"
KINDS = ("marker", "ball", "totem", "light_tower", "post", "vessel", "target", "animal")
COLORS = ("red", "green", "blue", "yellow", "white", "black", "orange")
LIGHT_COLORS = ("red", "green", "blue", "yellow")
SHAPES = ("circle", "triangle", "cruciform", "rectangle")
# What a light panel reads as when it is off.
DARK = "black"
# Perception that is switched on only while a task asks for it.
COLOR_SERVICE, PANEL_SERVICE, SYMBOL_SERVICE = SERVICES = ("color", "panel", "symbol")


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


class OutlineScan(NamedTuple):
    """The parts of large things that lie within `horizon`, each as corners forward and right."""

    time: float
    horizon: float
    outlines: tuple[tuple[tuple[float, float], ...], ...]


class ColorReading(NamedTuple):
    forward: float
    right: float
    color: str


class ColorFrame(NamedTuple):
    time: float
    readings: tuple[ColorReading, ...]


class SymbolReading(NamedTuple):
    """A placard, and the way that it faces from the bow. Either label may be unknown."""

    forward: float
    right: float
    facing: float
    color: str
    shape: str


class SymbolFrame(NamedTuple):
    time: float
    readings: tuple[SymbolReading, ...]


class WindReading(NamedTuple):
    """The air's velocity past the boat, toward the bow and toward starboard."""

    time: float
    forward: float
    right: float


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
