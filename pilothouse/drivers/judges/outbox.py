"""Task reports, kept until the connection that carried them has proved to be alive."""

import threading
from collections import deque

from pilothouse.drivers.judges.dialect import Message

MOST_REPORTS = 1000


class Outbox:
    """The boat's thread adds and reads; the link's does the rest. No lock is held for I/O."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: deque[Message] = deque()
        # With the time at which each was written.
        self._unproven: deque[tuple[float, Message]] = deque()

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def unproven(self) -> int:
        return len(self._unproven)

    def add(self, message: Message) -> bool:
        """False if there is no room."""
        with self._lock:
            room = len(self._waiting) + len(self._unproven) < MOST_REPORTS
            if room:
                self._waiting.append(message)
            return room

    def contents(self) -> list[Message]:
        with self._lock:
            return [*(message for _, message in self._unproven), *self._waiting]

    def take(self, now: float) -> Message | None:
        """The oldest report that is waiting, which now counts as written."""
        with self._lock:
            if not self._waiting:
                return None
            message = self._waiting.popleft()
            self._unproven.append((now, message))
            return message

    def forget_written_by(self, time: float) -> None:
        with self._lock:
            while self._unproven and self._unproven[0][0] <= time:
                self._unproven.popleft()

    def take_back(self) -> None:
        """The connection has died, perhaps before these were written to it."""
        with self._lock:
            self._waiting.extendleft(message for _, message in reversed(self._unproven))
            self._unproven.clear()
