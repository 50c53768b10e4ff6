"""The LiDAR and radar in a boat file."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, ValidationInfo, model_validator

from pilothouse.world.errors import suggest
from pilothouse.world.schema import (
    Degrees,
    FieldError,
    Fraction,
    Metres,
    Name,
    NonNegative,
    Positive,
    Settings,
    refuse_repeats,
)

SWEEP_SECONDS = 0.1


@dataclass(frozen=True)
class ScannerModel:
    """Beams spread evenly in elevation, each fired `columns` times a turn."""

    name: str
    beams: int
    lowest_deg: float
    highest_deg: float
    columns: int

    def __post_init__(self) -> None:
        if self.beams not in range(1, 257) or self.columns not in range(36, 8193):
            raise ValueError("a scanner has 1 to 256 beams, and 36 to 8192 columns")
        if not isinstance(self.beams + self.columns, int):
            raise ValueError("a scanner's beams and columns are whole numbers")
        if not -90 < self.lowest_deg <= self.highest_deg < 90:
            raise ValueError("a scanner's lowest and highest beams lie between -90 and 90 degrees")


MODELS = {
    "vlp16": ScannerModel("vlp16", 16, -15.0, 15.0, 1800),
    "hdl32": ScannerModel("hdl32", 32, -30.67, 10.67, 2170),
}


class Scanner(Settings):
    name: Name
    model: Name = "vlp16"
    forward: Metres = 0.0
    right: Metres = 0.0
    # Above the water.
    height: Annotated[float, Field(ge=0.1, le=30)]
    roll_deg: Degrees = 0.0
    pitch_deg: Degrees = 0.0
    bearing_deg: Degrees = 0.0

    @cached_property
    def optics(self) -> ScannerModel:
        return MODELS[self.model]

    @model_validator(mode="after")
    def _model_is_known(self, info: ValidationInfo) -> Self:
        models = getattr(info.context, "scanners", MODELS)
        if "optics" not in vars(self):
            if self.model not in models:
                cause = f"unknown model '{self.model}'{suggest(self.model, models)}"
                raise FieldError(cause, "model")
            vars(self)["optics"] = models[self.model]
        return self

    @property
    def mount(self) -> tuple[float, ...]:
        """Forward, right, down, roll, pitch and yaw from the boat's centre at the waterline."""
        angles = map(math.radians, (self.roll_deg, self.pitch_deg, self.bearing_deg))
        return (self.forward, self.right, -self.height, *angles)

    @property
    def blind_radius(self) -> float:
        """From the boat's centre, how far out the lowest beam can pass over a low buoy."""
        tilt = math.hypot(self.pitch_deg, (self.roll_deg + 90) % 180 - 90)
        upside_down = abs((self.roll_deg + 180) % 360 - 180) > 90
        dip = self.optics.highest_deg if upside_down else -self.optics.lowest_deg
        reach = self.height / math.tan(math.radians(max(1.0, dip - tilt)))
        return math.hypot(self.forward, self.right) + reach


class Lidar(Settings):
    range: Annotated[float, Field(ge=2, le=500)] = 40.0
    noise: Positive = 0.05
    noise_per_metre: NonNegative = 0.005
    class_delay: NonNegative = 2.0
    miss_rate: Fraction = 0.08
    wrong_rate: Fraction = 0.03
    false_rate: Fraction = 0.01
    # The longest that a false return lasts.
    ghost_seconds: Annotated[float, Field(ge=0, le=600)] = 0.0
    # The share of objects that look the wrong kind all through a run.
    misnamed: Fraction = 0.0
    # An object's size is out by up to this share, all through a run.
    size_error: Annotated[float, Field(ge=0, le=0.9)] = 0.0
    # The share of `range` that is lost on a low buoy, such as a ball.
    low_buoy_loss: Annotated[float, Field(ge=0, le=0.99)] = 0.25
    # The rest is for raw returns.
    scanners: Annotated[tuple[Scanner, ...], Field(max_length=8)] = ()
    water_intensity: Annotated[float, Field(ge=0, le=255)] = 14.0
    water_height: Annotated[float, Field(ge=0, le=3)] = 0.4
    ceiling: Annotated[float, Field(ge=1, le=50)] = 4.0
    hull_margin: Annotated[float, Field(ge=0, le=5)] = 0.15
    largest_object: Annotated[float, Field(ge=0.5, le=20)] = 3.5
    classifier: str | None = None

    @model_validator(mode="after")
    def _scanners_differ(self) -> Self:
        refuse_repeats("scanner name", (each.name for each in self.scanners), "scanners")
        return self


class AttitudeSensor(Settings):
    noise_deg: NonNegative = 0.05
    bias_deg: NonNegative = 0.1


class Radar(Settings):
    """It lists what it sees, with no kind or size."""

    range: Annotated[float, Field(ge=2, le=5000)] = 100.0
    fov_deg: Annotated[float, Field(gt=0, le=360)] = 360.0
    noise: Positive = 0.3
    noise_per_metre: NonNegative = 0.01
    miss_rate: Fraction = 0.2
    false_rate: Fraction = 0.1
