"""What drivers send and receive. `time` is when the message arrived, on the injected clock."""

from typing import Literal, NamedTuple, TypeAlias

UNKNOWN = "unknown"
COLORS = ("red", "green", "blue", "yellow", "white", "black", "orange")
LIGHT_COLORS = ("red", "green", "blue", "yellow")
SHAPES = ("circle", "triangle", "cruciform", "rectangle")
# What a light panel reads as when it is off.
DARK = "black"
# Perception that is switched on only while a task asks for it.
SERVICES = ("color", "panel", "symbol", "attributes")
COLOR_SERVICE, PANEL_SERVICE, SYMBOL_SERVICE, ATTRIBUTE_SERVICE = SERVICES
# The cameras, as a source of obstacles while the LiDAR is silent.
LOOKOUT = "lookout"


def as_word(value: object) -> str:
    """An attribute's value as it is stored and compared: 2, 2.0 and "2" are one value."""
    whole = isinstance(value, float) and value.is_integer()
    return f"{value:.0f}" if whole else str(value).strip().lower()


class GpsFix(NamedTuple):
    """A receiver may give the place and the velocity apart. What is missing is NaN."""

    time: float
    lat: float
    lon: float
    velocity_north: float
    velocity_east: float
    # One standard deviation on each axis, in metres. With None, the boat file's is used.
    sigma: float | None = None


class CompassReading(NamedTuple):
    time: float
    heading: float
    # One standard deviation, in radians. With None, the boat file's is used.
    sigma: float | None = None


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
    """Beams that are far apart miss things for long, which `patience` multiplies the wait for.

    Nearer than `blind`, they pass over low things altogether.
    """

    time: float
    detections: tuple[Detection, ...]
    patience: float = 1.0
    blind: float = 0.0
    # The ids of mapped objects that lie on something large.
    parts_of_structures: tuple[int, ...] = ()

    @property
    def sparse(self) -> bool:
        return self.patience > 1


class Listed(NamedTuple):
    """An object from another source, with its place's error and the chance that it is real.

    `name` is the source's own for it, such as an MMSI, and `velocity` is north and east.
    """

    place: tuple[float, float]
    noise: float
    confidence: float
    radius: float | None = None
    kind: str = UNKNOWN
    color: str = UNKNOWN
    velocity: tuple[float, float] | None = None
    name: str | None = None
    # Each is a name and a value.
    attributes: tuple[tuple[str, str], ...] = ()


class ObjectList(NamedTuple):
    """Places are forward and right of the boat, or north and east of the origin.

    An object that no other sensor has seen is forgotten after `lifetime` without a mention.
    """

    time: float
    source: str
    frame: Literal["boat", "map"]
    objects: tuple[Listed, ...]
    lifetime: float = 5.0


class OutlineScan(NamedTuple):
    """The parts of large things that lie within `horizon`, each as corners forward and right.

    A `settled` scan sums up many sweeps: it needs no smoothing, and what it lacks is not there.
    """

    time: float
    horizon: float
    outlines: tuple[tuple[tuple[float, float], ...], ...]
    settled: bool = False


class ColorReading(NamedTuple):
    forward: float
    right: float
    color: str
    confidence: float = 1.0


class ColorFrame(NamedTuple):
    time: float
    readings: tuple[ColorReading, ...]


class AttributeReading(NamedTuple):
    """What a camera reads on one object. Each attribute is a name and a value."""

    forward: float
    right: float
    attributes: tuple[tuple[str, str], ...]


class AttributeFrame(NamedTuple):
    time: float
    readings: tuple[AttributeReading, ...]


class Sighting(NamedTuple):
    """An object that a camera has found alone. Its bearing is far surer than its range."""

    forward: float
    right: float
    range_noise: float
    radius: float
    kind: str = UNKNOWN
    color: str = UNKNOWN


class SightingFrame(NamedTuple):
    time: float
    camera: str
    sightings: tuple[Sighting, ...]


class SymbolReading(NamedTuple):
    """A placard, and the way that it faces from the bow. Either label may be unknown."""

    forward: float
    right: float
    facing: float
    color: str
    shape: str
    # Zero where the LiDAR has placed it.
    range_noise: float = 0.0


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


class Sounding(NamedTuple):
    """The water's depth."""

    time: float
    depth: float


class Velocity(NamedTuple):
    """For an autopilot that runs the speed and turn loops itself."""

    time: float
    surge: float
    yaw_rate: float


class Posture(NamedTuple):
    """Whether the helm may give thrust, and the supervisor's mode, for a status light."""

    time: float
    armed: bool
    mode: str


# In rising order. A warning is only shown. With `pilot`, a pilot has taken the boat by radio.
# With `armed`, we have asked for a stop, and the device has not confirmed it.
Severity: TypeAlias = Literal["fine", "warning", "hold", "drift", "pilot", "kill", "armed"]


class Condition(NamedTuple):
    """How a device or a service is, in words, and what the boat should do about it."""

    source: str
    severity: Severity
    text: str

    def __str__(self) -> str:
        return f"{self.source}: {self.text}"


class Alarms(NamedTuple):
    """Every condition that now calls for more than a warning."""

    time: float
    raised: tuple[Condition, ...]
