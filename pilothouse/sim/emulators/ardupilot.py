"""As much of ArduPilot as its MAVLink shows: streams, parameters, modes, arming and timeouts."""

import math
from abc import ABC, abstractmethod
from typing import Any

from pymavlink.dialects.v20 import ardupilotmega as dialect

from pilothouse.sim.emulators.cables import Cable
from pilothouse.sim.emulators.plant import Plant
from pilothouse.world.wiring.devices import Mavlink

_ALL_WELL = 831


class Autopilot(ABC):
    """It sends only heartbeats until it is asked for more, as a real serial port often does."""

    vehicle_type: int
    modes: tuple[int, ...]

    def __init__(self, settings: Mavlink, plant: Plant, cable: Cable, mode: int) -> None:
        self._plant, self._cable = plant, cable
        self._mav = dialect.MAVLink(cable, settings.system, dialect.MAV_COMP_ID_AUTOPILOT1)
        self._mav.robust_parsing = True
        self.mode, self.armed = mode, False
        self.parameters = {"SYSID_MYGCS": float(settings.our_system)}
        # Why it will not arm, and why it is in a failsafe.
        self.prearm_failure = self.failsafe = ""
        self._announced = ""
        self.intervals = {"HEARTBEAT": 1.0}
        self._sent_at: dict[str, float] = {}
        self._sticks: Any = None
        self._sticks_at = -math.inf

    def poll(self, time: float) -> None:
        for message in self._mav.parse_buffer(self._cable.read()) or ():
            self._take(message.get_type(), message, time)
        if self.failsafe and self.failsafe != self._announced:
            self._mav.statustext_send(dialect.MAV_SEVERITY_WARNING, self.failsafe.encode())
        self._announced = self.failsafe
        self._fly(time)
        if self._is_due("HEARTBEAT", time):
            flags = (
                dialect.MAV_MODE_FLAG_CUSTOM_MODE_ENABLED
                | self.armed * dialect.MAV_MODE_FLAG_SAFETY_ARMED
            )
            state = dialect.MAV_STATE_CRITICAL if self.failsafe else dialect.MAV_STATE_ACTIVE
            self._mav.heartbeat_send(
                self.vehicle_type, dialect.MAV_AUTOPILOT_ARDUPILOTMEGA, flags, self.mode, state
            )
        if self._is_due("EKF_STATUS_REPORT", time):
            self._mav.ekf_status_report_send(_ALL_WELL, 0.01, 0.01, 0.01, 0.01, 0.0)
        self._stream(time, round(1000 * time))

    @abstractmethod
    def _fly(self, time: float) -> None: ...

    @abstractmethod
    def _stream(self, time: float, milliseconds: int) -> None: ...

    def _is_due(self, name: str, time: float) -> bool:
        interval = self.intervals.get(name)
        if (
            due := interval is not None
            and time - self._sent_at.get(name, -math.inf) >= 0.9 * interval
        ):
            self._sent_at[name] = time
        return due

    def _take(self, kind: str, message: Any, time: float) -> None:
        if kind == "MANUAL_CONTROL" and message.get_srcSystem() == self.parameters["SYSID_MYGCS"]:
            self._sticks, self._sticks_at = message, time
        elif kind == "PARAM_REQUEST_READ" and (name := message.param_id) in self.parameters:
            value, count = self.parameters[name], len(self.parameters)
            self._mav.param_value_send(
                name.encode(), value, dialect.MAV_PARAM_TYPE_REAL32, count, 65535
            )
        elif kind == "COMMAND_LONG":
            done = self._command(message.command, message.param1, message.param2)
            result = dialect.MAV_RESULT_ACCEPTED if done else dialect.MAV_RESULT_FAILED
            self._mav.command_ack_send(
                message.command, result, 0, 0, message.get_srcSystem(), message.get_srcComponent()
            )

    def _command(self, command: int, first: float, second: float) -> bool:
        if command == dialect.MAV_CMD_SET_MESSAGE_INTERVAL and int(first) in dialect.mavlink_map:
            self.intervals[dialect.mavlink_map[int(first)].msgname] = second / 1e6
        elif command == dialect.MAV_CMD_DO_SET_MODE and int(first) & 1 and second in self.modes:
            self.mode = int(second)
        elif command == dialect.MAV_CMD_COMPONENT_ARM_DISARM and first and self.prearm_failure:
            self._mav.statustext_send(
                dialect.MAV_SEVERITY_CRITICAL, f"Arm: {self.prearm_failure}".encode()
            )
            return False
        elif command == dialect.MAV_CMD_COMPONENT_ARM_DISARM:
            self.armed = bool(first)
        else:
            return False
        return True
