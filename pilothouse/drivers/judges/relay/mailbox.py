"""The boat's end of the relay. To the link, it is a connection to the judges that may stall."""

import math
import threading
import time
from collections import deque

from pilothouse.drivers.judges.address import Address, Hear
from pilothouse.drivers.judges.dialect import Packet
from pilothouse.drivers.judges.relay.exchange import FromBoat, FromShore, Numbered
from pilothouse.world.clock import WallClock

_SECONDS_TO_STALL = 3.0
# A heartbeat that has waited longer than this no longer says where the boat is.
_STALE_SECONDS = 1.0
_NO_RELAY = "the relay is not heard; run `pilothouse relay` ashore"


class Mailbox:
    """The station's thread calls `exchange`, and the link's does the rest."""

    def __init__(self, address: Address, hear: Hear, wall: WallClock) -> None:
        self._address = address
        self._hear = hear
        self._wall = wall
        self._lock = threading.RLock()
        self._shore = FromShore()
        self._heard_at = -math.inf
        self._opened = ""
        self._longest_delay = 0.0
        self._count = 0
        # Packets that the relay has not yet written, each with when it was made.
        self._waiting: deque[tuple[float, Numbered]] = deque()

    def exchange(self, shore: FromShore) -> FromBoat:
        with self._lock:
            if shore.client_id != self._address.client_id:
                return FromBoat(address=self._address, packets=[])
            if self._opened:
                self._longest_delay = max(self._longest_delay, self._delay)
            self._shore, self._heard_at = shore, self._wall.now()
            for each in shore.heard:
                self._hear(each.topic, bytes.fromhex(each.payload), each.retained)
            self._waiting = deque(
                (made_at, packet)
                for made_at, packet in self._waiting
                if shore.connection == self._opened
                and packet.number > shore.written
                and (packet.matters or self._heard_at - made_at < _STALE_SECONDS)
            )
            return FromBoat(address=self._address, packets=[each for _, each in self._waiting])

    def connect(self) -> "Mailbox":
        with self._lock:
            if reason := self.stalled or self._fault():
                raise ConnectionError(reason)
            self._opened, self._longest_delay = self._shore.connection, 0.0
        return self

    @property
    def stalled(self) -> str:
        with self._lock:
            return _NO_RELAY if self._delay > _SECONDS_TO_STALL else ""

    @property
    def busy(self) -> bool:
        return bool(self._waiting)

    @property
    def seconds_to_prove(self) -> float:
        """A report may have waited aboard all through a delay before the relay wrote it."""
        with self._lock:
            return self._shore.seconds_to_prove + max(self._longest_delay, self._delay)

    def write(self, packet: Packet, *, matters: bool) -> None:
        with self._lock:
            self._count += 1
            numbered = Numbered(
                number=self._count,
                topic=packet.topic,
                payload=packet.payload.hex(),
                matters=matters,
            )
            self._waiting.append((self._wall.now(), numbered))

    def listen(self, seconds: float) -> None:
        time.sleep(seconds)
        with self._lock:
            if self._shore.connection != self._opened:
                raise ConnectionError(self._fault() or "the relay has connected again")

    def close(self) -> None:
        with self._lock:
            self._opened = ""
            self._waiting.clear()

    @property
    def _delay(self) -> float:
        """Since the relay was last heard, or since a packet was made that it has not written."""
        return self._wall.now() - min([self._heard_at, *(at for at, _ in self._waiting)])

    def _fault(self) -> str:
        return "" if self._shore.connection else f"at the relay: {self._shore.error}"
