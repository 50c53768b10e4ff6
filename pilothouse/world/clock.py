"""Time is injected: everything asks a clock, so a run is the same at any speed."""

import time
from typing import Protocol


class Clock(Protocol):
    def now(self) -> float:
        """Seconds since an arbitrary start. Never decreases."""


class WallClock:
    def now(self) -> float:
        """For rates and delays. Never decreases."""
        return time.monotonic()

    def utc(self) -> float:
        """For dating messages: seconds since 1970."""
        return time.time()


class SimClock:
    """Moves only when told to. Counts microseconds, so that ten steps of 0.1 s make exactly 1 s."""

    def __init__(self, start: float = 0.0) -> None:
        self._microseconds = round(start * 1e6)

    def now(self) -> float:
        return self._microseconds / 1e6

    def advance(self, seconds: float) -> None:
        if seconds < 0:
            raise ValueError("a clock cannot run backwards")
        self._microseconds += round(seconds * 1e6)


class Stopwatch:
    """A clock that counts another's time from zero, and only while it is running."""

    def __init__(self, source: Clock, elapsed: float = 0.0) -> None:
        self._source = source
        self._elapsed = elapsed
        self._started_at: float | None = None

    def now(self) -> float:
        if self._started_at is None:
            return self._elapsed
        return round(self._elapsed + self._source.now() - self._started_at, 6)

    def start(self) -> None:
        if self._started_at is None:
            self._started_at = self._source.now()

    def stop(self) -> None:
        self._elapsed = self.now()
        self._started_at = None
