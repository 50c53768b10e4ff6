"""A Roboteq motor controller, in open loop, by its serial commands."""

import re

from pilothouse.drivers.demands import Cadence, Lapsing
from pilothouse.drivers.hub import Hub
from pilothouse.drivers.lines.line import Line
from pilothouse.drivers.lines.sniffing import ROBOTEQ
from pilothouse.world.messages import Condition
from pilothouse.world.wiring.devices import Roboteq
from pilothouse.world.wiring.rules import outputs_of

_FULL_POWER = 1000
_ANSWER = re.compile(rb"(P|FF|FS|V|RWD)=(-?\d{1,6}(?::-?\d{1,6}){0,3})")
_ECHO = re.compile(rb"[!?^~][ -~]*|\+")
_EMERGENCY_STOP, _PULSE_INPUT = 16, 2
_FAULTS = {
    1: "it is too hot",
    2: "its voltage is too high",
    4: "its voltage is too low",
    8: "an output is shorted",
    32: "its motor or sensor set-up is wrong",
    64: "a MOSFET has failed",
}
_SECONDS_AN_ANSWER_HOLDS = 1.0
_REFUSALS_TO_FAIL = 3


class RoboteqDriver:
    def __init__(self, settings: Roboteq, hub: Hub) -> None:
        self.label, self._hub = settings.label, hub
        self._line = Line(settings.port, settings.baud, ROBOTEQ, hub.clock)
        self._channels = hub.drive.channels(outputs_of(settings, hub.boat))
        self._cadence = Cadence(hub.clock)
        self._milliseconds = round(1000 * hub.boat.command_timeout)
        # It is asked every time, as a controller that reboots forgets it.
        self._watchdog = Lapsing[int](hub.clock, _SECONDS_AN_ANSWER_HOLDS)
        self._faults = self._status = self._volts = 0
        self._refused = False
        self._rounds_refused = 0

    def poll(self) -> None:
        for text in self._line.receive_lines():
            if answer := _ANSWER.fullmatch(text):
                self._line.understood()
                self._take(answer[1], [int(each) for each in answer[2].split(b":")])
            elif text == b"-":
                self._refused = True
            elif not _ECHO.fullmatch(text):
                self._line.damaged += 1
        if self._cadence.is_due(self._hub.drive.demand.count):
            self._rounds_refused = self._rounds_refused + 1 if self._refused else 0
            self._refused = False
            self._send()

    def condition(self) -> Condition:
        if trouble := self._line.trouble:
            return Condition(self.label, "drift", trouble)
        if self._faults & _EMERGENCY_STOP:
            return Condition(self.label, "kill", "its emergency stop is on")
        if faults := [text for flag, text in _FAULTS.items() if self._faults & flag]:
            return Condition(self.label, "drift", ", and ".join(faults))
        if self._status & _PULSE_INPUT:
            return Condition(self.label, "pilot", "a pilot has the boat by radio")
        if not self._is_guarded:
            return Condition(self.label, "drift", "its watchdog is not yet set")
        if self._rounds_refused >= _REFUSALS_TO_FAIL:
            cause = f"it refuses a command; has it {len(self._channels)} channels?"
            return Condition(self.label, "drift", cause)
        return Condition(self.label, "fine", self._line.describe(f"{self._volts / 10:.1f} V"))

    def close(self) -> None:
        self._hub.stop_now()
        self._send()
        self._line.close()

    @property
    def _is_guarded(self) -> bool:
        return self._watchdog.value == self._milliseconds

    def _send(self) -> None:
        words = [] if self._is_guarded else ["^ECHOF 1", f"^RWD {self._milliseconds}"]
        most = _FULL_POWER if self._is_guarded else 0
        words += [
            f"!G {at + 1} {round(most * each.share)}" for at, each in enumerate(self._channels)
        ]
        self._line.send("\r".join([*words, "?P", "?FF", "?FS", "?V 2", "~RWD", ""]).encode())

    def _take(self, name: bytes, values: list[int]) -> None:
        if name == b"P":
            for channel, power in zip(self._channels, values, strict=False):
                channel.report_share(power / _FULL_POWER)
        elif name == b"FF":
            self._faults = values[0]
        elif name == b"FS":
            self._status = values[0]
        elif name == b"V":
            self._volts = values[0]
            self._hub.tell_battery(self._volts / 10)
        else:
            self._watchdog.command(values[0])
