"""A Zenoh session that sends and takes our messages, as JSON."""

import json
import re
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, Protocol, cast

from pilothouse.world.codec import DamagedError, codec_for
from pilothouse.world.errors import InputError

# A change that older processes could not follow takes a new number, so that they do not meet.
_ROOT = "pilothouse/1"
_LARGEST_MESSAGE = 16 * 2**20
_RETRY = {"period_init_ms": 100, "period_max_ms": 1000, "period_increase_factor": 2}


class Bus(Protocol):
    def send(self, topic: str, message: Any) -> None:
        """Never waits. It may be lost."""

    def listen(self, topic: str, kind: Any, listener: Callable[[Any], None]) -> None:
        """The listener is called on another thread."""

    def close(self) -> None: ...


def free_loopback_endpoint() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp/127.0.0.1:{probe.getsockname()[1]}"


def zenoh_settings(
    listen: Sequence[str], connect: Sequence[str], *, discover: bool
) -> dict[str, Any]:
    """To be discovered, it listens on every interface. Otherwise it opens only what is named."""
    return {
        "mode": "peer",
        "listen": {"endpoints": [*listen, *["tcp/0.0.0.0:0"] * discover]},
        "connect": {"endpoints": list(connect), "retry": _RETRY},
        "scouting": {
            "multicast": {"enabled": discover},
            "gossip": {"enabled": discover},
            "delay": 0,
        },
        # A process that is killed would leave its shared memory behind.
        "transport": {"shared_memory": {"enabled": False}},
    }


class ZenohBus:
    def __init__(self, name: str, settings: dict[str, Any]) -> None:
        import zenoh

        self._prefix = f"{_ROOT}/{re.sub(r'[^a-z0-9]+', '-', name.lower())}"
        self._options = {"congestion_control": zenoh.CongestionControl.DROP, "express": True}
        self._failure = zenoh.ZError
        try:
            self._session = zenoh.open(zenoh.Config.from_json5(json.dumps(settings)))
        except zenoh.ZError as error:
            raise InputError(
                f"the network cannot be opened: {str(error).partition(' at /')[0]}"
            ) from None
        self._publishers: dict[str, Any] = {}
        self._subscribers: list[Any] = []
        self.damaged = 0

    def send(self, topic: str, message: Any) -> None:
        if topic not in self._publishers:
            key = f"{self._prefix}/{topic}"
            self._publishers[topic] = self._session.declare_publisher(key, **self._options)  # type: ignore[arg-type]
        self._publishers[topic].put(codec_for(cast(Any, type(message))).encode(message))

    def listen(self, topic: str, kind: Any, listener: Callable[[Any], None]) -> None:
        codec = codec_for(kind)

        def take(sample: Any) -> None:
            try:
                if len(sample.payload) > _LARGEST_MESSAGE:
                    raise DamagedError("it is too large")
                message = codec.decode(sample.payload.to_bytes())
            except DamagedError:
                self.damaged += 1
            else:
                listener(message)

        self._subscribers.append(self._session.declare_subscriber(f"{self._prefix}/{topic}", take))

    def close(self) -> None:
        with suppress(self._failure):
            for each in self._subscribers:
                each.undeclare()
            self._session.close()  # type: ignore[no-untyped-call]
