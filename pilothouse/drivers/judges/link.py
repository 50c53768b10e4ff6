"""The thread that connects to the judges, and sends heartbeats and reports by wall time."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple, Protocol

from pilothouse.drivers.judges.dialect import BoatState, Dialect, Packet
from pilothouse.drivers.judges.outbox import Outbox
from pilothouse.world.clock import WallClock

_POLL_SECONDS = 0.02
_FIRST_RETRY_SECONDS, _LONGEST_RETRY_SECONDS = 0.5, 8.0
# A boat that has stopped stepping must not be reported as alive.
_STALE_SECONDS = 3.0
_SECONDS_TO_FLUSH = 2.0
# Judges who have not started the run this long after the boat is autonomous are greeted again.
_SECONDS_TO_GREET_AGAIN = 5.0


class Connection(Protocol):
    """`write` and `listen` raise OSError once it is found to be dead."""

    @property
    def seconds_to_prove(self) -> float:
        """A dead connection takes writes for a while. One alive this long after was not dead."""

    @property
    def busy(self) -> bool:
        """Whether an earlier write has yet to leave."""

    @property
    def stalled(self) -> str:
        """Why it can carry nothing for now, though it is not dead. Otherwise empty."""

    def write(self, packet: Packet, *, matters: bool) -> None: ...

    def listen(self, seconds: float) -> None: ...

    def close(self) -> None: ...


class Health(NamedTuple):
    protocol: str
    connected: bool
    # Reports not yet sent, and those sent but kept in case the connection proves dead.
    waiting: int
    unproven: int
    last_error: str | None
    # The run was declared and the boat is autonomous, but the judges have not started the run.
    unanswered: bool = False


def cause_of(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error) or repr(error)


class Link:
    """Only `close` ever waits."""

    def __init__(
        self, protocol: str, dialect: Dialect, connect: Callable[[], Connection], wall: WallClock
    ) -> None:
        self.dialect = dialect
        self.outbox = Outbox()
        self._protocol = protocol
        self._connect = connect
        self._wall = wall
        self._newest: tuple[float, BoatState] | None = None
        self._connected = self._greeted_again = False
        self._last_error: str | None = None
        self._closing = threading.Event()
        self._flush_until = math.inf
        self._thread = threading.Thread(target=self._run, name="judges", daemon=True)

    @property
    def health(self) -> Health:
        waiting, unproven = self.outbox.waiting, self.outbox.unproven
        unanswered = self._greeted_again and self.dialect.awaits_start
        return Health(
            self._protocol, self._connected, waiting, unproven, self._last_error, unanswered
        )

    def show(self, state: BoatState) -> None:
        """Each heartbeat is made from the newest state, so none is ever queued."""
        self._newest = (self._wall.now(), state)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        """Gives the reports that are waiting a moment to leave."""
        self._flush_until = time.monotonic() + _SECONDS_TO_FLUSH
        self._closing.set()
        self._thread.join(_SECONDS_TO_FLUSH + 1)

    def _run(self) -> None:
        delay = _FIRST_RETRY_SECONDS
        while not self._closing.is_set():
            opened_at = math.inf
            try:
                with closing(self._connect()) as connection:
                    opened_at, self._connected = self._wall.now(), True
                    self._converse(connection)
            except Exception as error:  # Whatever went wrong, the judges must still be tried.
                self.outbox.take_back()
                self._last_error = cause_of(error)
            # A server that accepts and at once hangs up is backed away from too.
            if self._wall.now() - opened_at > _LONGEST_RETRY_SECONDS:
                delay = _FIRST_RETRY_SECONDS
            retry_at, delay = self._wall.now() + delay, min(2 * delay, _LONGEST_RETRY_SECONDS)
            self._connected = False
            while self._wall.now() < retry_at and not self._closing.wait(_POLL_SECONDS):
                pass

    def _converse(self, connection: Connection) -> None:
        dialect, wall, outbox = self.dialect, self._wall, self.outbox
        self._greet(connection)
        beat_at = free_at = -math.inf
        pause, greeted_at = 0.0, wall.now()
        while not self._done(connection):
            alive_at = wall.now()
            connection.listen(pause)
            outbox.forget_written_by(alive_at - connection.seconds_to_prove)
            now, pause = wall.now(), _POLL_SECONDS
            stalled, state = connection.stalled, self._fresh_state(now)
            self._last_error, self._connected = stalled or self._last_error, not stalled
            if stalled or not state or state.mode != "auto":
                greeted_at = now
            if stalled or connection.busy:
                free_at = now + dialect.seconds_between_messages
                continue
            if now < free_at:
                continue
            # Judges who started after the boat did have missed its greeting.
            if dialect.awaits_start and now - greeted_at >= _SECONDS_TO_GREET_AGAIN:
                self._greet(connection)
                greeted_at, self._greeted_again = now, True
            elif now >= beat_at and state:
                connection.write(dialect.pack(dialect.heartbeat(state), wall.utc()), matters=False)
                # Keep to the beat, but do not make up for those that were missed.
                late = now - beat_at > dialect.heartbeat_seconds / 2
                beat_at = (now if late else beat_at) + dialect.heartbeat_seconds
            # The 2018 server spends a connection's first sentence on learning the team's name.
            elif beat_at > -math.inf and (report := outbox.take(now)):
                connection.write(dialect.pack(report, wall.utc()), matters=True)
            else:
                continue
            free_at, pause = now + dialect.seconds_between_messages, 0.0

    def _greet(self, connection: Connection) -> None:
        for packet in self.dialect.greeting(self._wall.utc()):
            connection.write(packet, matters=True)

    def _done(self, connection: Connection) -> bool:
        unsent = self.outbox.waiting or connection.busy
        return self._closing.is_set() and (not unsent or time.monotonic() > self._flush_until)

    def _fresh_state(self, now: float) -> BoatState | None:
        newest = self._newest
        return newest[1] if newest and now - newest[0] <= _STALE_SECONDS else None
