"""What an operator can overrule, as the bodies of `POST /api/override`."""

import math
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from pilothouse.executive import commands
from pilothouse.world import orders
from pilothouse.world.area import Boundary, Zone
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point
from pilothouse.world.schema import Degrees, Metres

Share = Annotated[float, Field(ge=-1, le=1)]
Label = Annotated[str, Field(min_length=1, max_length=200)]
Radius = Annotated[float, Field(ge=0, le=5000)]
Scalar = bool | Annotated[float, Field(ge=-1e15, le=1e15)] | Annotated[str, Field(max_length=1000)]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Located(Body):
    """Give `north` and `east`, or else `lat` and `lon`."""

    north: Metres | None = None
    east: Metres | None = None
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    lon: Annotated[float, Field(ge=-180, le=180)] | None = None

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        given = [each is not None for each in (self.north, self.east, self.lat, self.lon)]
        if given not in ([True, True, False, False], [False, False, True, True]):
            raise ValueError("give 'north' and 'east', or else 'lat' and 'lon'")
        return self

    def point(self, origin: Origin) -> Point:
        if self.lat is not None and self.lon is not None:
            return origin.to_local(self.lat, self.lon)
        return Point(self.north or 0.0, self.east or 0.0)


class Drive(Body):
    """Shares of full effort. Nothing is avoided. It lapses unless repeated within a second."""

    kind: Literal["drive"]
    surge: Share = 0.0
    sway: Share = 0.0
    yaw: Share = 0.0

    def command(self, origin: Origin) -> commands.Command:
        return commands.Manual(orders.Throttle(self.surge, self.sway, self.yaw))


class GoTo(Located):
    """Takes the helm, goes to a place by a planned path, and holds there."""

    kind: Literal["go_to"]
    heading_deg: Degrees | None = None
    speed: Annotated[float, Field(gt=0, le=50)] | None = None

    def command(self, origin: Origin) -> commands.Command:
        heading = None if self.heading_deg is None else math.radians(self.heading_deg)
        return commands.Manual(orders.Waypoint(self.point(origin), heading, self.speed))


class Force(Body):
    """Does a task next, as soon as it is ready, even if it is done or given up."""

    kind: Literal["force"]
    task: Label

    def command(self, origin: Origin) -> commands.Command:
        return commands.Force(self.task)


class Skip(Body):
    kind: Literal["skip"]
    task: Label

    def command(self, origin: Origin) -> commands.Command:
        return commands.Skip(self.task)


class Fact(Body):
    kind: Literal["fact"]
    name: Label
    value: Scalar | Annotated[list[Scalar], Field(max_length=100)]

    def command(self, origin: Origin) -> commands.Command:
        whole = isinstance(self.value, float) and self.value.is_integer()
        return commands.Inform(self.name, int(self.value) if whole else self.value)  # type: ignore[arg-type]


class KeepOut(Body):
    """Adds a zone, in place of any of the same name."""

    kind: Literal["keep_out"]
    name: Label
    corners: Boundary
    radius: Radius = 0.0

    def command(self, origin: Origin) -> commands.Command:
        return commands.KeepOut(Zone(self.name, tuple(map(Point._make, self.corners)), self.radius))


class Obstacle(Located):
    """Adds a virtual obstacle, which is a round keep-out zone."""

    kind: Literal["obstacle"]
    name: Label
    radius: Annotated[float, Field(gt=0, le=5000)] = 1.0

    def command(self, origin: Origin) -> commands.Command:
        return commands.KeepOut(Zone(self.name, (self.point(origin),), self.radius))


class Lift(Body):
    """Takes away a zone or a virtual obstacle."""

    kind: Literal["lift"]
    name: Label

    def command(self, origin: Origin) -> commands.Command:
        return commands.LiftKeepOut(self.name)


class SearchArea(Body):
    """Confines the search. With no corners, all the water is searched again."""

    kind: Literal["search_area"]
    corners: Boundary | None = None

    def command(self, origin: Origin) -> commands.Command:
        return commands.SearchWithin(tuple(map(Point._make, self.corners or ())))


class Gain(Body):
    """Sets a loop's gain, as a multiple of what the boat's model gives, until a restart."""

    kind: Literal["gain"]
    name: Literal["surge", "sway", "heading", "tracking"]
    value: Annotated[float, Field(ge=0.5, le=1.5)]


Override = Annotated[
    Drive | GoTo | Force | Skip | Fact | KeepOut | Obstacle | Lift | SearchArea | Gain,
    Field(discriminator="kind"),
]
