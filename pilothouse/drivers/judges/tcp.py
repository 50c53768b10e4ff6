"""A TCP connection to a server that never answers."""

import select
import socket

from pilothouse.drivers.judges.dialect import Packet

_SECONDS_TO_WAIT = 3.0
_MILLISECONDS_UNACKNOWLEDGED = 10_000
_USER_TIMEOUT: int | None = getattr(socket, "TCP_USER_TIMEOUT", None)


class TcpConnection:
    # Only Linux can be told when to give up on a silent peer. Others may take many minutes.
    seconds_to_prove = 1200.0 if _USER_TIMEOUT is None else 30.0
    busy, stalled = False, ""

    def __init__(self, host: str, port: int) -> None:
        self._socket = socket.create_connection((host, port), _SECONDS_TO_WAIT)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if _USER_TIMEOUT is not None:
            self._socket.setsockopt(socket.IPPROTO_TCP, _USER_TIMEOUT, _MILLISECONDS_UNACKNOWLEDGED)

    def write(self, packet: Packet, *, matters: bool) -> None:
        self._socket.sendall(packet.payload)

    def listen(self, seconds: float) -> None:
        readable, _, _ = select.select([self._socket], [], [], seconds)
        if readable and not self._socket.recv(65536):
            raise ConnectionError("the server closed the connection")

    def close(self) -> None:
        self._socket.close()
