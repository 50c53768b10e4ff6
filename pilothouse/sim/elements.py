"""The things that float on a course."""

from typing import Annotated

from pydantic import Field

from pilothouse.world.geometry import Point
from pilothouse.world.messages import COLORS, KINDS, UNKNOWN
from pilothouse.world.schema import Metres, Name, NonNegative, Settings, one_of

# At the waterline, from VRX's collision shapes.
USUAL_RADIUS = {
    "marker": 0.325,
    "ball": 0.25,
    "totem": 0.23,
    "light_tower": 1.06,
    "post": 0.25,
    "vessel": 1.5,
}


class Element(Settings):
    id: Name
    kind: Annotated[str, one_of("kind", KINDS)]
    color: Annotated[str, one_of("colour", (*COLORS, UNKNOWN))] = UNKNOWN
    north: Metres
    east: Metres
    radius: Annotated[float, Field(gt=0, le=20)] | None = None
    # A moored buoy wanders up to this far from its place.
    drift: Annotated[float, Field(ge=0, le=10)] = 0.0
    # A moving object goes from its place through these points and round again.
    path: Annotated[tuple[tuple[Metres, Metres], ...], Field(max_length=1000)] = ()
    speed: NonNegative = 1.0
    # A sunken buoy still marks its side of a gate, but can be neither seen nor hit.
    missing: bool = False

    @property
    def point(self) -> Point:
        return Point(self.north, self.east)

    @property
    def size(self) -> float:
        return self.radius or USUAL_RADIUS[self.kind]
