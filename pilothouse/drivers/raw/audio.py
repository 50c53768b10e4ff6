"""The hydrophones' samples, from a sound card or from a converter that streams them."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from pilothouse.drivers.hub import Hub
from pilothouse.drivers.lines.line import TIMEOUT, Line
from pilothouse.world.messages import Condition
from pilothouse.world.payloads import HydrophoneArm
from pilothouse.world.raw_messages import Sound
from pilothouse.world.wiring.devices import Audio

_FULL_SCALE = {"int16": 2.0**15, "int32": 2.0**31, "float32": 1.0}
_BLOCK_SECONDS = 0.05
# Blocks are timed by counting samples, until that is this far from when they arrive.
_MOST_SLIP = 0.25
_SECONDS_TO_COUNT, _MOST_RATE_ERROR = 3.0, 0.1
_SECONDS_BETWEEN_TRIES = 2.0


class _Card:
    """A sound card, through PortAudio, in the shape of a line."""

    def __init__(self, settings: Audio, width: int, rate: float, hub: Hub) -> None:
        self._name, self._clock = settings.card, hub.clock
        self._options = {"samplerate": rate, "channels": width, "dtype": settings.samples}
        self._stream: Any = None
        self._error, self._tried_at, self._heard_at = "nothing is heard", -math.inf, -math.inf
        self.openings = 0

    @property
    def trouble(self) -> str | None:
        return (
            f"{self._name}: {self._error}" if self._clock.now() - self._heard_at > TIMEOUT else None
        )

    def understood(self) -> None:
        self._heard_at, self._error = self._clock.now(), "nothing is heard"

    def receive(self) -> list[bytes]:
        try:
            if self._clock.now() - max(self._tried_at, self._heard_at) > _SECONDS_BETWEEN_TRIES:
                self._open()
            waiting = self._stream.read_available if self._stream else 0
            return [bytes(self._stream.read(waiting)[0])] if waiting else []
        except Exception as error:  # PortAudio's own errors share no base with the system's.
            self._error = str(error).splitlines()[0] if str(error) else type(error).__name__
            self.close()
            return []

    def close(self) -> None:
        stream, self._stream = self._stream, None
        with suppress(Exception):
            if stream:
                stream.close()

    def _open(self) -> None:
        self.close()
        self._tried_at = self._clock.now()
        import sounddevice

        self._stream = sounddevice.RawInputStream(device=self._name, latency=0.2, **self._options)
        self._stream.start()
        self.openings += 1


class AudioDriver:
    def __init__(self, settings: Audio, hub: Hub) -> None:
        self.label, self._settings, self._hub = settings.label, settings, hub
        array = (hub.boat.payloads.hydrophones or HydrophoneArm()).array
        self._rate = array.sample_rate
        self._columns = [
            each - 1 for each in settings.channels or range(1, len(array.elements) + 1)
        ]
        self._width = settings.width or max(self._columns) + 1
        self._type = np.dtype(settings.samples).newbyteorder("<")
        self._source: Line | _Card = (
            Line(settings.port, 0, "samples", hub.clock)
            if settings.port
            else _Card(settings, self._width, self._rate, hub)
        )
        self._held, self._openings = bytearray(), 0
        self._time = -math.inf
        self._count, self._counted_from, self._measured_rate = 0, -math.inf, self._rate

    def poll(self) -> None:
        arrived, now = self._source.receive(), self._hub.clock.now()
        if self._source.openings != self._openings:
            # Half a sample from the last connection would put every channel out of turn.
            self._held, self._openings = bytearray(), self._source.openings
        if not arrived:
            return
        if self._source.trouble:
            self._count, self._counted_from = 0, now
        self._source.understood()
        self._held += b"".join(arrived)
        size = self._width * self._type.itemsize
        if (count := len(self._held) // size) >= _BLOCK_SECONDS * self._rate:
            self._post(bytes(self._held[: count * size]), count, now)
            del self._held[: count * size]

    def condition(self) -> Condition:
        if trouble := self._source.trouble:
            return Condition(self.label, self._settings.severity, trouble)
        if abs(self._measured_rate / self._rate - 1) > _MOST_RATE_ERROR:
            cause = f"about {self._measured_rate:,.0f} samples come a second, not {self._rate:,.0f}"
            return Condition(self.label, "warning", f"{cause}; check 'width' and 'samples'")
        return Condition(self.label, "fine", f"{len(self._columns)} channels")

    def close(self) -> None:
        self._source.close()

    def _post(self, data: bytes, count: int, now: float) -> None:
        rows = np.frombuffer(data, self._type).reshape(count, self._width).T[self._columns]
        samples = np.nan_to_num(rows.astype(np.float32, order="C"), posinf=0.0, neginf=0.0)
        samples /= _FULL_SCALE[self._settings.samples]
        self._time += count / self._rate
        self._time = now if abs(now - self._time) > _MOST_SLIP else min(now, self._time)
        self._hub.sound.post(Sound(self._time, self._rate, samples.clip(-1, 1)))
        self._count += count
        if (seconds := now - self._counted_from) >= _SECONDS_TO_COUNT:
            self._measured_rate, self._count, self._counted_from = self._count / seconds, 0, now
