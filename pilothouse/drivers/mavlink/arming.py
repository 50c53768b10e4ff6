"""Takes an autopilot into our mode and arms it, and lets go when someone else takes it."""

import math
from enum import Enum, auto

from pymavlink.dialects.v20 import ardupilotmega as dialect

from pilothouse.drivers.mavlink.link import Errand, Link
from pilothouse.world.clock import Clock
from pilothouse.world.messages import Severity

_SECONDS_BETWEEN_TRIES = 1.5
# With this, it disarms even while it is moving.
_FORCE = 21196


class _Stage(Enum):
    OFF = auto()
    TAKING = auto()
    OURS = auto()


class Arming:
    """It disarms only a vehicle that it has been asked to take, and never fights a pilot."""

    def __init__(self, link: Link, clock: Clock, mode: int) -> None:
        self._link, self._clock, self._mode = link, clock, mode
        self._stage = _Stage.OFF
        self._errand: tuple[str, Errand] | None = None
        self._asked_at = -math.inf
        self._refusal = ""
        self._failed_safe = self._owes_disarming = False

    @property
    def has_control(self) -> bool:
        return self._stage is _Stage.OURS and self._is_ready

    @property
    def trouble(self) -> tuple[Severity, str] | None:
        link, vehicle = self._link, self._link.telemetry
        if vehicle.in_failsafe:
            return "drift", f"ArduPilot is in a failsafe{link.complaint}"
        if self._stage is _Stage.TAKING:
            return "drift", self._refusal or "waiting for ArduPilot to arm"
        if self._stage is _Stage.OURS and not vehicle.armed:
            return "kill", f"ArduPilot has been disarmed{link.complaint}"
        if self._stage is _Stage.OURS and vehicle.mode != self._mode:
            return "pilot", f"a pilot has put ArduPilot in {vehicle.mode_name}"
        if self._owes_disarming and self._refusal:
            return "warning", self._refusal
        return None

    def step(self, wanted: bool) -> None:
        vehicle = self._link.telemetry
        if not wanted and self._stage is not _Stage.OFF:
            # Whoever has taken the boat by radio needs it armed, whatever becomes of us.
            piloted = self._stage is _Stage.OURS and vehicle.mode != self._mode
            self._stage, self._owes_disarming = _Stage.OFF, not piloted or self._failed_safe
            self._errand, self._asked_at, self._refusal = None, -math.inf, ""
            if self._owes_disarming:
                self._ask("disarm", dialect.MAV_CMD_COMPONENT_ARM_DISARM, 0, _FORCE)
        elif wanted and (
            self._stage is _Stage.OFF or (self._failed_safe and not vehicle.in_failsafe)
        ):
            self._stage, self._owes_disarming = _Stage.TAKING, False
            self._errand, self._asked_at, self._refusal = None, -math.inf, ""
        self._failed_safe = vehicle.in_failsafe and vehicle.armed
        self._hear_answer()
        if self._link.trouble:
            return
        if self._owes_disarming and vehicle.armed:
            self._ask("disarm", dialect.MAV_CMD_COMPONENT_ARM_DISARM, 0, _FORCE)
        elif self._stage is _Stage.TAKING and not vehicle.in_failsafe:
            self._take_control()
        elif self._errand is None:
            self._owes_disarming = False

    @property
    def _is_ready(self) -> bool:
        vehicle = self._link.telemetry
        return vehicle.armed and vehicle.mode == self._mode and not vehicle.in_failsafe

    def _take_control(self) -> None:
        if self._is_ready:
            self._stage, self._refusal = _Stage.OURS, ""
        elif self._link.telemetry.mode != self._mode:
            custom = dialect.MAV_MODE_FLAG_CUSTOM_MODE_ENABLED
            self._ask("change mode", dialect.MAV_CMD_DO_SET_MODE, custom, self._mode)
        else:
            self._ask("arm", dialect.MAV_CMD_COMPONENT_ARM_DISARM, 1)

    def _ask(self, what: str, command: int, *parameters: float) -> None:
        now = self._clock.now()
        if self._errand is None and now - self._asked_at >= _SECONDS_BETWEEN_TRIES:
            self._errand, self._asked_at = (what, self._link.ask(command, *parameters)), now

    def _hear_answer(self) -> None:
        if self._errand is None or (refusal := self._errand[1].refusal) is None:
            return
        what, self._errand = self._errand[0], None
        self._refusal = refusal and f"ArduPilot {refusal} to {what}{self._link.complaint}"
        if not refusal:
            # Its next heartbeat shows the change, and the next command need wait no longer.
            self._asked_at -= _SECONDS_BETWEEN_TRIES - 0.3
