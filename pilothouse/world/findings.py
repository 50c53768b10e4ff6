"""What perception has made out beyond floating objects: docks, signs, sounds and the seabed."""

from typing import NamedTuple

from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.payload_messages import PayloadState

# The public part.
__all__ = [
    "Bay",
    "Bearing",
    "Diver",
    "Flash",
    "Gear",
    "PayloadState",
    "Placard",
    "Seabed",
    "Structure",
]

# Pingers within earshot of each other are at least 2 kHz apart.
SAME_PINGER_KHZ = 0.5


class Structure(NamedTuple):
    """Something too large to be a circle, such as a dock: as much of it as has been seen."""

    id: int
    outline: tuple[Point, ...]


class Bay(NamedTuple):
    """`mouth` is the middle of the opening, facing in."""

    mouth: Pose
    width: float
    length: float

    @property
    def head(self) -> Point:
        return self.mouth.to_world(self.length)


class Placard(NamedTuple):
    """A sign, and the way that it faces. Its labels are 'unknown' until the votes are clear."""

    id: int
    north: float
    east: float
    facing: float
    color: str = UNKNOWN
    shape: str = UNKNOWN
    # No camera has had a close look yet, so its colour is less sure.
    from_afar: bool = False

    @property
    def point(self) -> Point:
        return Point(self.north, self.east)

    @property
    def is_read(self) -> bool:
        return UNKNOWN not in (self.color, self.shape)

    def could_show(self, color: str | None, shape: str | None) -> bool:
        return (color is None or self.color in (color, UNKNOWN)) and (
            shape is None or self.shape in (shape, UNKNOWN)
        )


class Hole(NamedTuple):
    place: Point
    height: float
    size: float
    last_seen: float


class Flash(NamedTuple):
    """One reading of a light panel, which is black when it is off."""

    time: float
    place: Point
    color: str


class Cone(NamedTuple):
    """All that a line of hydrophones measures: the cosine of a sound's angle from its `axis`."""

    axis: float
    cosine: float
    noise: float


class Bearing(NamedTuple):
    """One ping, from where the hydrophones were. `dip` is below the horizontal.

    `noise` is the likely error of the direction, and of the dip too unless `dip_noise` is given.
    `others` are bearings that the array cannot tell from this one, and `confidence` is the chance
    that this one is right within 5 degrees.
    """

    time: float
    frequency_khz: float
    origin: Point
    depth: float
    bearing: float
    dip: float
    noise: float
    range: float | None = None
    dip_noise: float | None = None
    others: tuple[float, ...] = ()
    cone: Cone | None = None
    confidence: float = 1.0

    @property
    def candidates(self) -> tuple[float, ...]:
        return self.bearing, *self.others


class Diver(NamedTuple):
    """The submarine. `rings` are those now in view, as ahead, right and below its jaws."""

    pose: Pose
    depth: float = 0.0
    tether: float = 0.0
    jaws_shut: bool = False
    holding: bool = False
    rings: tuple[tuple[float, float, float], ...] = ()
    swath: float = 2.5

    @property
    def aboard(self) -> bool:
        return self.tether == 0


class Seabed(NamedTuple):
    """Shapes, 'unknown' until the votes are clear, and the middles of a line's segments."""

    shapes: tuple[tuple[Point, str], ...] = ()
    segments: tuple[Point, ...] = ()


class Gear(NamedTuple):
    """The state of the payloads. None is one that the boat does not carry."""

    hydrophones_down: bool | None = None
    balls: int | None = None
    submarine: Diver | None = None
