"""A boat, as its file describes it: hull, dynamics, thrusters, sensors and devices."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from pilothouse.world.cameras import Camera
from pilothouse.world.payloads import AnyPayloads, Payloads
from pilothouse.world.scanners import Scanner
from pilothouse.world.schema import (
    FieldError,
    NonNegative,
    Positive,
    Settings,
    Texts,
    refuse_repeats,
)
from pilothouse.world.sensors import Sensors
from pilothouse.world.thrusters import Thruster
from pilothouse.world.wiring.devices import AnyDevice, Network, Rover
from pilothouse.world.wiring.rules import check_wiring
from pilothouse.world.yamlfile import KeyPath

# No real hull answers this fast, and the simulator's and estimator's steps could not follow it.
_QUICKEST_RESPONSE = 0.03
# For a command to reach a controller and its effect to be heard; and for an autopilot to act.
_WIRE_LATENCY, _AUTOPILOT_LATENCY = 0.15, 0.4


class Hull(Settings):
    """The outline is a rectangle centred on the centre of mass."""

    length: Annotated[float, Field(ge=0.3, le=50)]
    beam: Annotated[float, Field(ge=0.1, le=20)]

    @property
    def corners(self) -> list[tuple[float, float]]:
        forward, right = self.length / 2, self.beam / 2
        return [(forward, -right), (forward, right), (-forward, right), (-forward, -right)]


class Axes(Settings):
    surge: NonNegative = 0.0
    sway: NonNegative = 0.0
    yaw: NonNegative = 0.0

    @property
    def values(self) -> tuple[float, float, float]:
        return self.surge, self.sway, self.yaw


class Dynamics(Settings):
    mass: Positive
    yaw_inertia: Positive
    added_mass: Axes = Axes()
    linear_drag: Axes
    quadratic_drag: Axes = Axes()
    windage: Axes = Axes()

    @model_validator(mode="after")
    def _every_axis_has_drag(self) -> Self:
        for axis in Axes.model_fields:
            if getattr(self.linear_drag, axis) + getattr(self.quadratic_drag, axis) == 0:
                raise FieldError(f"'{axis}' needs linear or quadratic drag", "linear_drag")
        return self

    @property
    def inertia(self) -> tuple[float, float, float]:
        """Surge, sway and yaw, with the water that moves with the hull."""
        added = self.added_mass
        return self.mass + added.surge, self.mass + added.sway, self.yaw_inertia + added.yaw

    def drag(self, axis: int, speed: float) -> float:
        linear, quadratic = self.linear_drag.values[axis], self.quadratic_drag.values[axis]
        return (linear + quadratic * abs(speed)) * speed

    def steady_speed(self, axis: int, force: float) -> float:
        """The speed at which drag balances a force."""
        linear, quadratic = self.linear_drag.values[axis], self.quadratic_drag.values[axis]
        root = linear + math.sqrt(linear * linear + 4 * quadratic * abs(force))
        return 2 * force / root if root else 0.0


class Handling(Settings):
    """Each is worked out from the hull and thrusters when left out."""

    cruise_speed: Positive | None = None
    turning_radius: Positive | None = None
    margin: Positive | None = None
    least_margin: Positive | None = None

    @model_validator(mode="after")
    def _margins_are_in_order(self) -> Self:
        if self.margin and self.least_margin and self.least_margin > self.margin:
            raise FieldError("'least_margin' cannot be more than 'margin'", "least_margin")
        return self


class DriveErrors(Settings):
    """How the simulated drive differs from the rest of the file. The autonomy never reads it."""

    # Thrust, mass and drag are each out by up to this share, drawn by the seed.
    mismatch: Annotated[float, Field(ge=0, le=0.5)] = 0.0
    # A command under this share of full thrust gives none.
    dead_band: Annotated[float, Field(ge=0, le=0.5)] = 0.0
    # The feedback is only the last command.
    echo: bool = False
    four_quadrant: bool = False


class Battery(Settings):
    watt_hours: Positive = 5000.0
    idle_watts: NonNegative = 200.0
    full_thrust_watts: NonNegative = 3000.0
    # Empty and full, for a device that tells only the voltage.
    volts: tuple[Positive, Positive] | None = None

    @model_validator(mode="after")
    def _volts_rise(self) -> Self:
        if self.volts and self.volts[0] >= self.volts[1]:
            raise FieldError("'volts' is [empty, full]", "volts")
        return self


class Boat(Settings):
    format: int = 1
    name: str
    # Whole paths or module names, once the file has been read.
    plugins: Texts = ()
    hull: Hull
    dynamics: Dynamics
    thrusters: Annotated[tuple[Thruster, ...], Field(min_length=1, max_length=8)]
    command_timeout: Annotated[float, Field(ge=0.2, le=5)] = 0.5
    # From a command to its effect, beyond the thrusters' own lag. Left out, it suits the devices.
    latency: Annotated[float, Field(ge=0, le=2)] | None = None
    drive_errors: DriveErrors = DriveErrors()
    handling: Handling = Handling()
    sensors: Sensors = Sensors()
    payloads: AnyPayloads = Payloads()
    battery: Battery = Battery()
    devices: Annotated[tuple[AnyDevice, ...], Field(max_length=40)] = ()
    network: Network = Network()

    @property
    def takes_velocities(self) -> bool:
        return any(isinstance(each, Rover) and each.commands == "velocity" for each in self.devices)

    @property
    def reports_thrust(self) -> bool:
        """ArduPilot reports only the pulses that it sends, which show no failed thruster."""
        return not any(isinstance(each, Rover) for each in self.devices)

    @property
    def command_latency(self) -> float:
        if self.latency is not None or not any(each.drives for each in self.devices):
            return self.latency or 0.0
        return _AUTOPILOT_LATENCY if self.takes_velocities else _WIRE_LATENCY

    @property
    def scanners(self) -> tuple[Scanner, ...]:
        """With none listed, one stands on a mast amidships."""
        return self.sensors.lidar.scanners or (Scanner(name="mast", height=self._mast_height),)

    @property
    def cameras(self) -> tuple[Camera, ...]:
        """Each with a height."""
        return tuple(
            each.model_copy(update={"height": each.height or self._mast_height})
            for each in self.sensors.cameras
        )

    @property
    def all_cameras(self) -> tuple[Camera, ...]:
        """With those on the payloads."""
        turret, diver = self.payloads.turret, self.payloads.submarine
        return (
            *self.cameras,
            *([turret.camera] if turret else ()),
            *(diver.cameras if diver else ()),
        )

    @property
    def _mast_height(self) -> float:
        return min(1.5, max(0.5, 0.3 * self.hull.length))

    def with_lidar(self, **changes: Any) -> Self:
        return self.with_sensor("lidar", **changes)

    def with_sensor(self, name: str, **changes: Any) -> Self:
        sensor = getattr(self.sensors, name).model_copy(update=changes)
        return self.model_copy(update={"sensors": self.sensors.model_copy(update={name: sensor})})

    @model_validator(mode="after")
    def _can_be_driven(self) -> Self:
        refuse_repeats("thruster name", (thruster.name for thruster in self.thrusters), "thrusters")
        if len(self.thrusters) == 1 and self.thrusters[0].azimuth is None:
            raise FieldError("one fixed thruster cannot steer; give it an 'azimuth'", "thrusters")
        lines = {thruster.line_of_thrust for thruster in self.thrusters}
        if len(lines) == 1 and not any(each.azimuth for each in self.thrusters):
            cause = "the thrusters all push along one line, so the boat cannot steer"
            raise FieldError(f"{cause}; 'right' is negative to port", "thrusters")
        return self

    @model_validator(mode="after")
    def _parts_are_aboard(self) -> Self:
        parts: dict[KeyPath, Any] = {("sensors", "gps"): self.sensors.gps}
        parts |= {
            ("payloads", name): each for name, each in self.payloads if hasattr(each, "right")
        }
        scanners = enumerate(self.sensors.lidar.scanners)
        parts |= {("sensors", "lidar", "scanners", index): each for index, each in scanners}
        cameras = enumerate(self.sensors.cameras)
        parts |= {("sensors", "cameras", index): each for index, each in cameras}
        parts |= {("thrusters", index): each for index, each in enumerate(self.thrusters)}
        for path, part in parts.items():
            for field, most in (("forward", self.hull.length), ("right", self.hull.beam)):
                if isinstance(offset := getattr(part, field, 0), float) and abs(offset) > most:
                    cause = f"'{field}' of {offset:g} is far outside the hull"
                    raise FieldError(f"{cause}; give metres from its centre", *path, field)
        return self

    @model_validator(mode="after")
    def _is_wired(self) -> Self:
        if self.devices:
            check_wiring(self)
        return self

    @model_validator(mode="after")
    def _units_agree(self) -> Self:
        dynamics, length = self.dynamics, self.hull.length
        force = sum(max(each.max_forward, each.max_reverse) for each in self.thrusters)
        arm = max(math.hypot(each.forward, each.right) for each in self.thrusters)
        for index, axis in enumerate(Axes.model_fields):
            speed = dynamics.steady_speed(index, force * (arm if axis == "yaw" else 1.0))
            damping = dynamics.linear_drag.values[index]
            damping += 2 * dynamics.quadratic_drag.values[index] * speed
            if dynamics.inertia[index] < _QUICKEST_RESPONSE * damping:
                field = "yaw_inertia" if axis == "yaw" else "mass"
                cause = f"'{field}' is far too small for the {axis} drag and the thrust"
                raise FieldError(f"{cause}; use kilograms, metres and newtons", "dynamics", field)
            if dynamics.windage.values[index] > 2 * length ** (3 if axis == "yaw" else 2):
                cause = f"{axis} windage is far too large for the hull; it is per (m/s)^2 of wind"
                raise FieldError(cause, "dynamics", "windage", axis)
        return self
