"""The payloads in a boat file. Figures that Minion's paper does not give are our estimates."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from pilothouse.world.schema import FieldError, Fraction, Metres, NonNegative, Positive, Settings

Elevation = Annotated[float, Field(ge=-60, le=80)]


class HydrophoneArm(Settings):
    forward: Metres = 0.0
    right: Metres = 0.0
    depth: NonNegative = 0.6
    lower_seconds: Annotated[float, Field(gt=0, le=60)] = 4.0
    range: Positive = 120.0
    noise_deg: Positive = 3.0
    # What the thrusters add at full power.
    thruster_noise_deg: NonNegative = 15.0
    miss_rate: Fraction = 0.1
    echo_rate: Fraction = 0.08


class Turret(Settings):
    forward: Metres = 0.0
    right: Metres = 0.0
    height: Annotated[float, Field(ge=0, le=20)] = 1.0
    # It pans this far to either side of the bow.
    pan_limit_deg: Annotated[float, Field(gt=0, le=180)] = 30.0
    lowest_deg: Elevation = -5.0
    highest_deg: Elevation = 45.0
    rate_deg: Positive = 90.0
    muzzle_speed: Annotated[float, Field(ge=3, le=100)] = 18.0
    scatter_deg: NonNegative = 0.4
    balls: Annotated[int, Field(ge=0, le=1000)] = 4
    reload_seconds: NonNegative = 1.5
    camera_fov_deg: Annotated[float, Field(gt=0, le=180)] = 60.0
    camera_range: Positive = 12.0

    @model_validator(mode="after")
    def _tilts_upward(self) -> Self:
        if self.highest_deg < self.lowest_deg:
            raise FieldError("'highest_deg' cannot be less than 'lowest_deg'", "highest_deg")
        return self

    def within_limits(self, pan: float, tilt: float) -> tuple[float, float]:
        widest = math.radians(self.pan_limit_deg)
        lowest, highest = math.radians(self.lowest_deg), math.radians(self.highest_deg)
        return min(widest, max(-widest, pan)), min(highest, max(lowest, tilt))


class Submarine(Settings):
    tether: Annotated[float, Field(ge=2, le=1000)] = 50.0
    winch_speed: Positive = 0.7
    speed: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    turn_rate_deg: Positive = 60.0
    lag: Annotated[float, Field(ge=0.1, le=5)] = 0.6
    # How far off a ring can be made out, and half the width of seabed in view.
    visibility: Positive = 4.0
    swath: Positive = 2.5
    camera_fov_deg: Annotated[float, Field(gt=0, le=180)] = 110.0
    position_noise: Positive = 0.15
    # The jaws lie this far ahead of the camera, and catch a ring this near their middle.
    jaws_forward: Positive = 0.35
    jaws_reach: Positive = 0.08


class Payloads(Settings):
    """A payload that is left out is not aboard."""

    hydrophones: HydrophoneArm | None = None
    turret: Turret | None = None
    submarine: Submarine | None = None
