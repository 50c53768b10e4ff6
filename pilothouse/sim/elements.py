"""The things on a course: afloat, built on the water, and under it."""

import math
from typing import Annotated, Any

import shapely
from pydantic import Field, PlainValidator, SerializeAsAny

from pilothouse.world.area import Boundary
from pilothouse.world.errors import suggest
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import COLORS, KINDS, SHAPES, UNKNOWN
from pilothouse.world.schema import (
    Degrees,
    FieldError,
    Metres,
    Name,
    NonNegative,
    Settings,
    one_of,
)

# At the waterline, from VRX's collision shapes; the target's is our own.
USUAL_RADIUS = {
    "marker": 0.325,
    "ball": 0.25,
    "totem": 0.23,
    "light_tower": 1.06,
    "post": 0.25,
    "vessel": 1.5,
    "target": 1.4,
    "animal": 0.4,
}

Color = Annotated[str, one_of("colour", COLORS)]
Shape = Annotated[str, one_of("shape", SHAPES)]
Depth = Annotated[float, Field(ge=0, le=100)]
Kilohertz = Annotated[float, Field(ge=1, le=200)]


class Element(Settings):
    id: Name
    kind: str
    north: Metres
    east: Metres

    @property
    def point(self) -> Point:
        return Point(self.north, self.east)


class Mover(Element):
    # It goes from its place through these points and round again.
    path: Annotated[tuple[tuple[Metres, Metres], ...], Field(max_length=1000)] = ()
    speed: NonNegative = 1.0


class Afloat(Mover):
    color: Annotated[str, one_of("colour", (*COLORS, UNKNOWN))] = UNKNOWN
    radius: Annotated[float, Field(gt=0, le=20)] | None = None
    # A moored buoy wanders up to this far from its place.
    drift: Annotated[float, Field(ge=0, le=10)] = 0.0
    # A sunken buoy still marks its side of a gate, but can be neither seen nor hit.
    missing: bool = False

    @property
    def size(self) -> float:
        return self.radius or USUAL_RADIUS[self.kind]


class Oriented(Element):
    heading_deg: Degrees = 0.0

    @property
    def pose(self) -> Pose:
        return self.point.facing(math.radians(self.heading_deg))


class Dock(Oriented):
    # Corners as forward and right of its pose.
    outline: Boundary

    @property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon([self.pose.to_world(*corner) for corner in self.outline])


class Hole(Settings):
    """A square. `right` is the placard's own right, as it faces out."""

    right: Annotated[float, Field(ge=-1.2, le=1.2)]
    height: Annotated[float, Field(gt=0, le=20)]
    size: Annotated[float, Field(gt=0, le=2)]


class Placard(Oriented):
    color: Color
    shape: Shape
    # A faded or covered symbol cannot be read, though the placard is seen.
    legible: bool = True
    holes: Annotated[tuple[Hole, ...], Field(max_length=2)] = ()

    def shows(self, color: str, shape: str | None) -> bool:
        return self.color == color and shape in (None, self.shape)


class Pinger(Mover):
    depth: Depth = 2.0
    frequency_khz: Kilohertz = 30.0
    # It gives a range as well as a bearing, as VRX's does.
    ranging: bool = False


class Ring(Element):
    depth: Depth = 2.0


class SeabedShape(Element):
    shape: Shape


class Segment(Element):
    """One piece of a line on the seabed."""


CLASSES: dict[str, type[Element]] = dict.fromkeys(KINDS, Afloat) | {
    "dock": Dock,
    "placard": Placard,
    "pinger": Pinger,
    "ring": Ring,
    "seabed_shape": SeabedShape,
    "segment": Segment,
}


def parse_element(fields: Any) -> Element:
    if isinstance(fields, Element):
        return fields
    if not isinstance(fields, dict) or fields.get("kind") is None:
        return Afloat.model_validate(fields)  # It says what is missing or misspelt.
    kind = str(fields["kind"]).strip().lower()
    if kind not in CLASSES:
        hint = suggest(kind, CLASSES, most_listed=len(CLASSES))
        raise FieldError(f"unknown kind '{fields['kind']}'{hint}", "kind")
    return CLASSES[kind].model_validate(fields | {"kind": kind})


AnyElement = SerializeAsAny[Annotated[Element, PlainValidator(parse_element)]]
