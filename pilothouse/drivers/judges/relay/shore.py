"""The relay itself. It holds the connection to the judges, and asks the boat what to write."""

import math
import time
import uuid
from collections import deque
from collections.abc import Callable

from pilothouse.drivers.judges.address import Address, connector
from pilothouse.drivers.judges.dialect import Packet
from pilothouse.drivers.judges.link import Connection, cause_of
from pilothouse.drivers.judges.relay.exchange import (
    MOST_BYTES,
    MOST_HEARD,
    FromBoat,
    FromShore,
    Heard,
)
from pilothouse.world.clock import WallClock

_RETRY_SECONDS = 2.0
_MOST_KEPT = 1000


class Relay:
    """`ask` makes one exchange with the boat, and raises OSError while that cannot be done."""

    def __init__(
        self,
        ask: Callable[[FromShore], FromBoat],
        say: Callable[[str], None],
        wall: WallClock,
        judges: tuple[str, int] | None = None,
    ) -> None:
        self._ask, self._say, self._wall, self._judges = ask, say, wall, judges
        self._address: Address | None = None
        self._connection: Connection | None = None
        self._state = FromShore()
        self._heard: deque[Heard] = deque()
        self._retry_at = -math.inf
        self._said: dict[str, str] = {}

    def step(self, seconds: float) -> None:
        """Makes one exchange with the boat, and then listens to the judges for this long."""
        answer = self._exchange()
        try:
            if self._address and not self._connection and self._wall.now() >= self._retry_at:
                self._connect(self._address)
            elif self._connection:
                for each in answer.packets if answer else ():
                    packet = Packet(bytes.fromhex(each.payload), each.topic)
                    self._connection.write(packet, matters=each.matters)
                    self._state.written = each.number
                self._connection.listen(seconds)
            else:
                time.sleep(seconds)
        except OSError as error:
            self.close()
            self._state.error = cause_of(error)[:200]
            self._retry_at = self._wall.now() + _RETRY_SECONDS
            self._report("judges", f"no link: {self._state.error}")

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._state.connection = None, ""

    def _exchange(self) -> FromBoat | None:
        self._state.heard = list(self._heard)[:MOST_HEARD]
        try:
            answer = self._ask(self._state.model_copy())
        except OSError as error:
            self._report("boat", f"no link: {cause_of(error)}")
            return None
        self._report("boat", "connected")
        if answer.address.client_id == self._state.client_id:
            for _ in self._state.heard:
                self._heard.popleft()
            return answer
        # The boat's program has started afresh, and commands for the last one are not for it.
        self.close()
        self._heard.clear()
        self._address, self._retry_at = answer.address, -math.inf
        self._state = FromShore(client_id=answer.address.client_id, error="connecting")
        return None

    def _connect(self, address: Address) -> None:
        if self._judges:
            address = Address(*self._judges, address.topics, address.client_id)
        self._connection = connector(address, self._hear)()
        self._state.connection = uuid.uuid4().hex
        self._state.seconds_to_prove = self._connection.seconds_to_prove
        self._report("judges", f"connected to {address.host}:{address.port}")

    def _hear(self, topic: str, payload: bytes, retained: bool) -> None:
        if len(payload) > MOST_BYTES:
            self._report("dropped", f"a message of over {MOST_BYTES} bytes")
        elif len(self._heard) >= _MOST_KEPT:
            self._report("dropped", f"a command, as {_MOST_KEPT} are waiting for the boat")
        else:
            self._heard.append(Heard(topic=topic, payload=payload.hex(), retained=retained))

    def _report(self, about: str, text: str) -> None:
        if self._said.get(about) != text:
            self._said[about] = text
            self._say(f"{about}: {text}")
