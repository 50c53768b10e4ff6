"""The cameras in a boat file, and how their frames are read."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from pilothouse.world.schema import (
    Degrees,
    FieldError,
    Fraction,
    Metres,
    Name,
    Positive,
    Settings,
    one_of,
)

# Left to itself, a lens that is wider than this is taken for a fisheye.
_WIDEST_USUAL_PINHOLE_DEG = 140.0
_WIDEST_PINHOLE_DEG = 170.0

Side = Annotated[int, Field(ge=64, le=4096)]
Resolution = tuple[Side, Side]
Coefficient = Annotated[float, Field(ge=-100, le=100)]


class Calibration(Settings):
    """As OpenCV gives it, in pixels: k1, k2, p1, p2 and k3, or a fisheye's k1 to k4."""

    fx: Annotated[float, Field(ge=10, le=100_000)]
    fy: Annotated[float, Field(ge=10, le=100_000)]
    cx: Positive
    cy: Positive
    distortion: Annotated[tuple[Coefficient, ...], Field(max_length=5)] = ()


class Camera(Settings):
    name: Name
    bearing_deg: Degrees = 0.0
    fov_deg: Annotated[float, Field(gt=0, le=360)] = 80.0
    range: Positive = 30.0
    miss_rate: Fraction = 0.15
    wrong_rate: Fraction = 0.04
    # The shares of objects that look the wrong colour all through a run: at any range, and
    # besides those, beyond a third of `range`.
    miscolored: Fraction = 0.0
    miscolored_far: Fraction = 0.0
    # As a share of the range. At zero, the camera places things as well as the LiDAR does.
    range_error: Annotated[float, Field(ge=0, le=0.5)] = 0.0
    # The rest is for raw frames.
    forward: Metres = 0.0
    right: Metres = 0.0
    # Above the water. Left out, it suits the hull's length.
    height: Annotated[float, Field(ge=0.1, le=30)] | None = None
    roll_deg: Degrees = 0.0
    pitch_deg: Annotated[float, Field(ge=-90, le=90)] = 0.0
    resolution: Resolution = (1280, 720)
    lens: Annotated[str, one_of("lens", ("pinhole", "fisheye"))] | None = None
    calibration: Calibration | None = None

    @property
    def is_fisheye(self) -> bool:
        return self.lens == "fisheye" if self.lens else self.fov_deg > _WIDEST_USUAL_PINHOLE_DEG

    @property
    def off_bow_deg(self) -> float:
        return abs((self.bearing_deg + 180) % 360 - 180)

    @property
    def mount(self) -> tuple[float, ...]:
        """Forward, right, down, roll, pitch and yaw from the boat's centre at the waterline."""
        angles = map(math.radians, (self.roll_deg, self.pitch_deg, self.bearing_deg))
        return (self.forward, self.right, -(self.height or 0.0), *angles)

    @model_validator(mode="after")
    def _lens_is_possible(self) -> Self:
        if not self.is_fisheye and self.fov_deg > _WIDEST_PINHOLE_DEG:
            cause = f"a pinhole cannot see {self.fov_deg:g} degrees"
            raise FieldError(f"{cause}; write 'lens: fisheye'", "fov_deg")
        if known := self.calibration:
            width, height = self.resolution
            if not (0.25 < known.cx / width < 0.75 and 0.25 < known.cy / height < 0.75):
                cause = f"'cx' and 'cy' are far from the middle of a frame of {width} by {height}"
                raise FieldError(f"{cause}; give the 'resolution' calibrated at", "calibration")
            if self.is_fisheye and len(known.distortion) > 4:
                cause = "a fisheye's 'distortion' is k1, k2, k3 and k4"
                raise FieldError(cause, "calibration", "distortion")
        return self


class Vision(Settings):
    # A folder from `train vision`, and a file from `train colors`, beside the boat file.
    networks: str | None = None
    color_table: str | None = None
    # For ranging with no LiDAR: the size of the course's buoys, as a share of RobotX's.
    buoy_scale: Annotated[float, Field(ge=0.05, le=10)] = 1.0
