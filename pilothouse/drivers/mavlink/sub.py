"""A submarine that runs ArduSub, flown by its sticks while it holds its own depth."""

import math

from pymavlink.dialects.v20 import ardupilotmega as dialect

from pilothouse.drivers.demands import Cadence, Lapsing
from pilothouse.drivers.hub import Hub
from pilothouse.drivers.mavlink.arming import Arming
from pilothouse.drivers.mavlink.link import Errand, Link
from pilothouse.world.messages import Condition
from pilothouse.world.payload_messages import LAUNCH_TETHER, SubmarineCommand, SubmarineState
from pilothouse.world.payloads import Submarine
from pilothouse.world.wiring.devices import Sub

_RATES = {"HEARTBEAT": 5, "GLOBAL_POSITION_INT": 10, "ATTITUDE": 10, "EKF_STATUS_REPORT": 2}
_FULL_STICK, _LEVEL = 1000, 500
_SECONDS_A_READING_HOLDS = 3.0


class SubDriver:
    def __init__(self, settings: Sub, hub: Hub) -> None:
        self.label, self._settings, self._hub = settings.label, settings, hub
        self._payload = hub.boat.payloads.submarine or Submarine()
        self._link = Link(settings, hub.clock, _RATES, ("SYSID_MYGCS", "MAV_GCS_SYSID"))
        self._arming = Arming(self._link, hub.clock, dialect.SUB_MODE_ALT_HOLD)
        self._cadence = Cadence(hub.clock)
        # The last order to the jaws, and when it was given.
        self._jaws: tuple[bool, Errand, float] | None = None
        self._holding = Lapsing[bool](hub.clock, _SECONDS_A_READING_HOLDS)
        self._altitude = Lapsing[float](hub.clock, _SECONDS_A_READING_HOLDS)

    def poll(self) -> None:
        for kind, message in self._link.poll():
            if kind == "NAMED_VALUE_FLOAT" and message.name == "Holding":
                self._holding.command(message.value > 0.5)
            elif kind == "DISTANCE_SENSOR":
                self._altitude.command(self._link.telemetry.sounding)
            elif kind == "GLOBAL_POSITION_INT":
                self._locate(-message.relative_alt / 1000)
        if self._cadence.is_due(self._hub.submarine.demand.count):
            self._send()
            self._work_jaws()
        # Its thrusters must not run on deck.
        self._arming.step(self._hub.armed and self._is_out and not self._misfit)

    def condition(self) -> Condition:
        link, vehicle = self._link, self._link.telemetry
        trouble = link.trouble or self._misfit or (self._arming.trouble or ("", ""))[1]
        if not trouble and self._jaws and (refusal := self._jaws[1].refusal):
            trouble = f"ArduPilot {refusal} to move the jaws{link.complaint}"
        if not trouble and self._is_out and not vehicle.position:
            trouble = "it has no position; it needs a DVL or acoustic positioning"
        if trouble:
            return Condition(self.label, self._settings.severity, trouble)
        state = f"{vehicle.mode_name}, {'armed' if vehicle.armed else 'disarmed'}"
        return Condition(self.label, "fine", link.line.describe(state))

    def close(self) -> None:
        self._hub.stop_now()
        self._send()
        self._arming.step(False)
        self._link.line.close()

    @property
    def _is_out(self) -> bool:
        return self._hub.submarine.tether >= LAUNCH_TETHER

    @property
    def _misfit(self) -> str | None:
        beat = self._link.telemetry.latest.get("HEARTBEAT")
        if beat and beat.type != dialect.MAV_TYPE_SUBMARINE:
            return "this autopilot does not run ArduSub; is it the wrong port?"
        return self._link.ignores_our_sticks

    def _send(self) -> None:
        """Centred sticks are sent before it is armed, as it arms only while it has some."""
        hub, payload = self._hub, self._payload
        if self._misfit or not (self._arming.has_control or (hub.armed and self._is_out)):
            return
        if (held_up := self._arming.trouble) and held_up[0] == "pilot":
            return
        steered = self._arming.has_control and self._link.telemetry.position
        demand = (hub.submarine.demand.value if steered else None) or SubmarineCommand()
        most = (*[payload.speed] * 3, math.radians(payload.turn_rate_deg))
        surge, sway, dive, turn = (
            round(_FULL_STICK * min(1.0, max(-1.0, wanted / limit)))
            for wanted, limit in zip(demand[:4], most, strict=True)
        )
        sticks = (surge, sway, _LEVEL - dive // 2, turn)
        self._link.send(dialect.MAVLink_manual_control_message(self._settings.system, *sticks, 0))

    def _work_jaws(self) -> None:
        settings, grip, now = self._settings, self._hub.submarine.grip, self._hub.clock.now()
        if self._link.trouble or self._misfit or not (self._jaws or self._is_out):
            return
        if self._jaws:
            shut, errand, since = self._jaws
            if shut == grip and not (errand.refusal and now - since > settings.jaws_seconds):
                return
        pulse = settings.jaws_shut_us if grip else settings.jaws_open_us
        errand = self._link.ask(dialect.MAV_CMD_DO_SET_SERVO, settings.jaws_servo, pulse)
        self._jaws = (grip, errand, now)

    def _locate(self, depth: float) -> None:
        hub, vehicle, offset = self._hub, self._link.telemetry, (0.0, 0.0)
        if self._is_out and vehicle.position and (boat := hub.pose):
            offset = boat.to_body(hub.origin.to_local(*vehicle.position))
        shut = False
        if self._jaws and self._jaws[0] and self._jaws[1].refusal == "":
            shut = hub.clock.now() - self._jaws[2] >= self._settings.jaws_seconds
        heading = attitude[2] if (attitude := vehicle.attitude) else 0.0
        # With no sensor to say otherwise, jaws that have shut are taken to hold something.
        holding = shut and self._holding.value is not False
        hub.submarine.state = SubmarineState(
            *offset, max(0.0, depth), heading, 0.0, shut, holding, self._altitude.value
        )
