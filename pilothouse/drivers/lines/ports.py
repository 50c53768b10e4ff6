"""A serial port, a TCP connection or a UDP socket. Any failure is an OSError."""

import errno
import os
import select
import socket
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread
from typing import Any, Protocol

import serial

from pilothouse.world.wiring.address import Address

_MOST_READS = 2000
_READ_BYTES = 65536
_SLOW_WRITES_TO_FAIL = 4
# A Velodyne sends 2,000 datagrams a second. The system may grant less than this.
_RECEIVE_BUFFER_BYTES = 8 * 2**20


class Port(Protocol):
    def receive(self) -> list[bytes]:
        """Whatever has arrived. Over UDP, each is one datagram."""

    def send(self, data: bytes) -> None:
        """What cannot go at once is dropped: a late command is worse than none."""

    def close(self) -> None: ...


def open_port(address: Address, baud: int) -> Port:
    return _Serial(address.host, baud) if address.scheme == "serial" else _Socket(address)


class _Serial:
    def __init__(self, name: str, baud: int) -> None:
        try:
            self._port = serial.Serial(name, baud, timeout=0, write_timeout=0.01, exclusive=True)
        except (OSError, ValueError) as error:
            raise OSError(_why_not_open(error)) from None
        self._slow_writes = 0

    def receive(self) -> list[bytes]:
        try:
            return [data] if (data := self._port.read(_READ_BYTES)) else []
        except serial.SerialException:
            raise OSError("it has been unplugged") from None

    def send(self, data: bytes) -> None:
        try:
            self._port.write(data)
            self._slow_writes = 0
        except serial.SerialTimeoutException:
            # pyserial also says this of a whole write, if this thread was held up after it.
            self._slow_writes += 1
            if self._slow_writes >= _SLOW_WRITES_TO_FAIL:
                raise OSError("it takes no more data; is the baud rate too low?") from None

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()


def _why_not_open(error: Exception) -> str:
    from serial.tools.list_ports import comports

    code, text = getattr(error, "errno", None), str(error)
    if code == errno.ENOENT or "FileNotFoundError" in text:
        others = ", ".join(sorted(each.device for each in comports())[:8])
        return "there is no such port" + (f"; there are {others}" if others else "")
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in text:
        return "another program is using it"
    if code == errno.EACCES:
        return "permission is denied; join the group that owns it, which is often dialout"
    return "it is not a serial port, or cannot take that baud rate"


class _Socket:
    def __init__(self, address: Address) -> None:
        self._scheme = address.scheme
        self._kind = socket.SOCK_STREAM if address.scheme == "tcp" else socket.SOCK_DGRAM
        self._socket: socket.socket | None = None
        self._peer: Any = None
        self._connected = False
        self._found: Future[Any] = Future()
        host = address.host or "0.0.0.0"
        try:
            self._look_up(host, address.port, socket.AI_NUMERICHOST)
            self._found.result()
        except OSError:
            # A name server may take seconds to answer.
            self._found = Future()
            Thread(target=self._look_up, args=(host, address.port, 0), daemon=True).start()

    def receive(self) -> list[bytes]:
        arrived: list[bytes] = []
        if (link := self._ready()) is None:
            return arrived
        with suppress(BlockingIOError):
            while len(arrived) < _MOST_READS:
                data, sender = link.recvfrom(_READ_BYTES)
                if not data and self._scheme == "tcp":
                    if arrived:
                        break
                    raise OSError("the other end closed the connection")
                self._peer = sender if self._scheme == "udp" else self._peer
                arrived.append(data)
        return arrived

    def send(self, data: bytes) -> None:
        link = self._ready()
        with suppress(BlockingIOError):
            if link and self._scheme != "udp":
                link.send(data)
            elif link and self._peer:
                link.sendto(data, self._peer)

    def close(self) -> None:
        if self._socket:
            self._socket.close()

    def _look_up(self, host: str, port: int, flags: int) -> None:
        try:
            found = socket.getaddrinfo(host, port, type=self._kind, flags=flags)
            # A device that is called by name is far more often on IPv4.
            self._found.set_result(min(found, key=lambda each: each[0] != socket.AF_INET))
        except (OSError, UnicodeError):
            self._found.set_exception(OSError(f"no host is named {host}"))

    def _ready(self) -> socket.socket | None:
        if self._socket is None and self._found.done():
            self._open(*self._found.result())
        link = self._socket
        if link and not self._connected and any(select.select([], [link], [link], 0)):
            if code := link.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
                raise OSError(code, os.strerror(code))
            self._connected = True
        return link if self._connected else None

    def _open(self, family: int, kind: int, protocol: int, _: str, place: Any) -> None:
        self._socket = link = socket.socket(family, kind, protocol)
        link.setblocking(False)
        if self._scheme == "tcp":
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        else:
            with suppress(OSError):
                link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER_BYTES)
        with suppress(BlockingIOError):
            link.bind(place) if self._scheme == "udp" else link.connect(place)
