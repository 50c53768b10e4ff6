"""A port that is opened again when it fails, and knows when it was last understood."""

import math

from pilothouse.drivers.lines.ports import Port, open_port
from pilothouse.drivers.lines.sniffing import diagnose
from pilothouse.world.clock import Clock
from pilothouse.world.wiring.address import parse_address

TIMEOUT = 0.5
_SECONDS_BETWEEN_TRIES = 0.5
# A TCP peer can vanish without a word. An Arduino reboots when it is opened, so do not hurry.
_SILENT_SECONDS_TO_REOPEN = 5.0
_SAMPLE_BYTES, _LEAST_SAMPLE_BYTES = 2048, 12
_LONGEST_TEXT_LINE = 1024


class Line:
    def __init__(
        self, name: str, baud: int, protocol: str, clock: Clock, timeout: float = TIMEOUT
    ) -> None:
        self._name, self._address = name, parse_address(name)
        self._baud, self._protocol, self._clock, self._timeout = baud, protocol, clock, timeout
        self._port: Port | None = None
        self._error = ""
        self._opened_at = self._heard_at = self._understood_at = -math.inf
        # What has come since the last thing that made sense.
        self._sample = self._unfinished = b""
        self._diagnosis = (-math.inf, "")
        self.openings = self.damaged = 0

    @property
    def alive(self) -> bool:
        return self._port is not None and self._clock.now() - self._understood_at <= self._timeout

    @property
    def trouble(self) -> str | None:
        if self.alive:
            return None
        if self._error:
            return f"{self._name}: {self._error}"
        now = self._clock.now()
        if len(self._sample) < _LEAST_SAMPLE_BYTES or now - self._heard_at > max(
            2.0, self._timeout
        ):
            return f"{self._name}: nothing is heard"
        if now - self._diagnosis[0] > TIMEOUT:
            baud = self._baud if self._address.scheme == "serial" else None
            self._diagnosis = now, diagnose(self._sample, self._protocol, baud)
        return f"{self._name}: {self._diagnosis[1]}"

    def describe(self, *details: str) -> str:
        damage = f"{self.damaged:,} damaged" if self.damaged else ""
        return ", ".join(filter(None, (*details, damage))) or "heard"

    def understood(self) -> None:
        self._understood_at, self._sample = self._clock.now(), b""

    def receive(self) -> list[bytes]:
        now = self._clock.now()
        silence = now - max(self._heard_at, self._opened_at)
        if silence > _SILENT_SECONDS_TO_REOPEN + self._timeout and self._address.scheme != "udp":
            self.close()
        try:
            if self._port is None and now - self._opened_at >= _SECONDS_BETWEEN_TRIES:
                self._opened_at, self._unfinished, self._sample = now, b"", b""
                self._port = open_port(self._address, self._baud)
                self.openings += 1
            arrived = self._port.receive() if self._port else []
        except OSError as error:
            self._fail(error)
            return []
        if arrived:
            self._heard_at = now
            self._sample = (self._sample + b"".join(arrived[-8:]))[-_SAMPLE_BYTES:]
        if self._port and (arrived or now - self._opened_at > _SECONDS_BETWEEN_TRIES):
            self._error = ""
        return arrived

    def receive_lines(self) -> list[bytes]:
        """Whole lines of text, without their endings. A datagram ends one too."""
        joint = b"\n" if self._address.scheme.startswith("udp") else b""
        text = b"".join(each + joint for each in self.receive())
        *lines, rest = (self._unfinished + text).replace(b"\r", b"\n").split(b"\n")
        self._unfinished = rest[-_LONGEST_TEXT_LINE:]
        return [each[-_LONGEST_TEXT_LINE:] for each in lines if each]

    def send(self, data: bytes) -> None:
        try:
            if self._port:
                self._port.send(data)
        except OSError as error:
            self._fail(error)

    def close(self) -> None:
        if self._port:
            self._port.close()
        self._port, self._understood_at = None, -math.inf

    def _fail(self, error: OSError) -> None:
        text = error.strerror or str(error)
        self._error = text[:1].lower() + text[1:]
        self.close()
