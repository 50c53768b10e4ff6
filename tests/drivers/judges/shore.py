"""The judges' end, on loopback: a TCP server, a broker, and a wall clock that the test turns."""

import socket
import struct
import subprocess
import threading
import time
from contextlib import suppress

from paho.mqtt import client as paho

from pilothouse.world.clock import WallClock
from pilothouse.world.judges import JudgesSettings
from tests.drivers.judges.wire import parse

LOOPBACK = "127.0.0.1"


def settings(protocol, **fields):
    common = {"protocol": protocol, "host": LOOPBACK, "port": 1, "team": "TEAM"}
    return JudgesSettings.model_validate(common | fields)


class Wall(WallClock):
    def __init__(self):
        self.seconds = 0.0

    def now(self):
        return self.seconds

    def utc(self):
        return 1_800_000_000 + self.seconds


def wait_for(condition, meanwhile=lambda: None, seconds=20):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it did not happen in time"
        meanwhile()
        time.sleep(0.002)


def free_port():
    with socket.create_server((LOOPBACK, 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """Keeps what each connection says. While `deaf`, it leaves all that unread."""

    def __init__(self, port=0):
        self._listener = socket.create_server((LOOPBACK, port))
        self._listener.setblocking(False)
        self.port = self._listener.getsockname()[1]
        self._peers, self._heard = [], []
        self.deaf = False

    @property
    def connections(self):
        with suppress(BlockingIOError):
            while True:
                self._peers.append(self._listener.accept()[0])
                self._peers[-1].setblocking(False)
                self._heard.append(b"")
        for index, peer in enumerate(() if self.deaf else self._peers):
            with suppress(OSError):
                self._heard[index] += peer.recv(1 << 20)
        return self._heard

    def sentences(self, name):
        lines = [line for heard in self.connections for line in heard.split(b"\r\n")[:-1]]
        fields = [line.decode()[1:-3].split(",") for line in lines]
        return [each[1:] for each in fields if each[0] == name]

    def frames(self):
        frames = []
        for data in self.connections:
            while len(data) > 2 and len(data) >= (end := 3 + data[2]) + 2:
                assert (data[:2], data[end : end + 2]) == (b"$R", b"!!")
                frames.append(parse(data[3:end]))
                data = data[end + 2 :]
        return frames

    def drop(self, reset=True):
        for peer in (each for each in self._peers if each.fileno() >= 0):
            peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", reset, 0))
            peer.close()

    def close(self):
        self.drop()
        self._listener.close()


class Broker:
    """A Mosquitto of our own, with a client that plays the judges."""

    def __init__(self, program, folder):
        self.port = free_port()
        self._config = folder / "mosquitto.conf"
        self._config.write_text(
            f"listener {self.port} {LOOPBACK}\nallow_anonymous true\nset_tcp_nodelay true\n"
        )
        self._program = program
        self._heard = []

    def start(self):
        self._process = subprocess.Popen(
            [self._program, "-c", self._config], stdout=subprocess.DEVNULL, stderr=subprocess.STDOUT
        )
        self._judge = judge = paho.Client(paho.CallbackAPIVersion.VERSION2)
        subscribed = threading.Event()
        judge.on_subscribe = lambda *_: subscribed.set()
        judge.on_message = lambda _, __, said: self._heard.append((said.topic, said.payload))
        wait_for(self._connect)
        judge.subscribe("robocommand/robotx/#", qos=1)
        judge.loop_start()
        assert subscribed.wait(10)

    def _connect(self):
        with suppress(ConnectionRefusedError):
            return self._judge.connect(LOOPBACK, self.port) == 0

    def kill(self):
        try:
            self._judge.disconnect()
            self._judge.loop_stop()
        finally:
            self._process.kill()
            self._process.wait()

    def say(self, payload, retain=False, topic="TEAM/command"):
        topic = f"robocommand/robotx/{topic}"
        self._judge.publish(topic, payload, qos=1, retain=retain).wait_for_publish(10)

    def heard(self, topic):
        wanted = f"robocommand/robotx/TEAM/{topic}"
        return [parse(payload) for name, payload in list(self._heard) if name == wanted]

    def bodies(self, number):
        return [parse(each[number]) for each in self.heard("USV1/report") if number in each]
