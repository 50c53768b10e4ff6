"""The things on a course: afloat, built on the water, and under it."""

import math
from functools import cached_property
from typing import Annotated, Any, Self

import shapely
from pydantic import Field, PlainValidator, SerializeAsAny, ValidationInfo, model_validator

from pilothouse.sim.attributes import PANEL, PANEL_COLORS, Attributes
from pilothouse.world.area import Boundary
from pilothouse.world.errors import suggest
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.kinds import STANDARD_KINDS, Kind, kinds_in
from pilothouse.world.messages import COLORS, UNKNOWN
from pilothouse.world.schema import (
    Color,
    Degrees,
    FieldError,
    Kilohertz,
    Metres,
    Name,
    NonNegative,
    Positive,
    Settings,
    Shape,
    one_of,
)

Depth = Annotated[float, Field(ge=0, le=100)]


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
    attributes: Attributes = Field(default_factory=dict)
    # Its attributes keep their first values until the boat has come this near.
    starts_within: Positive | None = None
    # A chase boat keeps about this far from our boat, at up to `speed`.
    follows: Positive | None = None

    @model_validator(mode="after")
    def _moves_in_one_way(self) -> Self:
        if self.follows and (self.path or self.drift):
            raise FieldError("what 'follows' the boat can have no 'path' or 'drift'", "follows")
        return self

    @model_validator(mode="after")
    def _panel_shows_colors(self) -> Self:
        for step in self.attributes.get(PANEL, ()):
            if step.value not in PANEL_COLORS:
                cause = f"a panel cannot show '{step.value}'{suggest(step.value, PANEL_COLORS)}"
                raise FieldError(cause, "attributes", PANEL)
        return self

    @cached_property
    def traits(self) -> Kind:
        return STANDARD_KINDS[self.kind]

    @property
    def size(self) -> float:
        return self.radius or self.traits.radius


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


# The kinds that do not float.
FIXED_KINDS: dict[str, type[Element]] = {
    "dock": Dock,
    "placard": Placard,
    "pinger": Pinger,
    "ring": Ring,
    "seabed_shape": SeabedShape,
    "segment": Segment,
}


def parse_element(fields: Any, info: ValidationInfo) -> Element:
    if isinstance(fields, Element):
        return fields
    if not isinstance(fields, dict) or fields.get("kind") is None:
        return Afloat.model_validate(fields)  # It says what is missing or misspelt.
    kind, floating = str(fields["kind"]).strip().lower(), kinds_in(info)
    if kind in FIXED_KINDS:
        return FIXED_KINDS[kind].model_validate(fields | {"kind": kind})
    if kind not in floating:
        hint = suggest(kind, [*floating, *FIXED_KINDS], most_listed=40)
        hint += "" if hint.endswith("?") else ", or add it in a plugin"
        raise FieldError(f"unknown kind '{fields['kind']}'{hint}", "kind")
    element = Afloat.model_validate(fields | {"kind": kind})
    vars(element)["traits"] = floating[kind]
    return element


AnyElement = SerializeAsAny[Annotated[Element, PlainValidator(parse_element)]]
