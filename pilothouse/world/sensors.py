"""A boat's sensors, as its file describes them."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from pilothouse.world.cameras import Camera, Vision
from pilothouse.world.raw_messages import RING_CAMERA, SEABED_CAMERA, TURRET_CAMERA
from pilothouse.world.scanners import AttitudeSensor, Lidar, Radar
from pilothouse.world.schema import (
    FieldError,
    Fraction,
    Metres,
    NonNegative,
    Positive,
    Settings,
    refuse_repeats,
)


class Gps(Settings):
    forward: Metres = 0.0
    right: Metres = 0.0
    delay: Annotated[float, Field(ge=0, le=1)] = 0.2
    noise: Positive = 0.1
    drift: NonNegative = 0.08
    velocity_noise: Positive = 0.05
    outlier_rate: Fraction = 0.005
    # The fix steps by about this many metres, on average once in `jump_seconds`.
    jump: Annotated[float, Field(ge=0, le=100)] = 0.0
    jump_seconds: Positive = 300.0


class Compass(Settings):
    noise_deg: Positive = 1.0
    bias_deg: NonNegative = 0.3
    # The part of its error that changes with the heading.
    deviation_deg: Annotated[float, Field(ge=0, le=45)] = 0.0


class Gyro(Settings):
    noise: Positive = 0.009
    bias: NonNegative = 0.005


class Anemometer(Settings):
    noise: Positive = 0.3


class Sensors(Settings):
    gps: Gps = Gps()
    compass: Compass = Compass()
    gyro: Gyro = Gyro()
    anemometer: Anemometer = Anemometer()
    attitude: AttitudeSensor = AttitudeSensor()
    lidar: Lidar = Lidar()
    radar: Radar | None = None
    cameras: Annotated[tuple[Camera, ...], Field(max_length=12)] = (Camera(name="bow"),)
    vision: Vision = Vision()
    # Whether objects and docks hide what is behind them.
    occlusion: bool = False

    @model_validator(mode="after")
    def _cameras_differ(self) -> Self:
        refuse_repeats("camera name", (camera.name for camera in self.cameras), "cameras")
        for index, camera in enumerate(self.cameras):
            if camera.name in (TURRET_CAMERA, RING_CAMERA, SEABED_CAMERA):
                cause = f"'{camera.name}' is the name of a payload's camera; choose another"
                raise FieldError(cause, "cameras", index, "name")
        return self
