"""An arm that takes time to lower, and noisy bearings, with echoes, that thrusters make worse."""

import math
import random
from collections.abc import Iterable

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.elements import Pinger
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.payload_messages import Ping
from pilothouse.world.payloads import HydrophoneArm

_PING_SECONDS = 1.0
_RANGE_NOISE = 3.0


class ArmPort(Mailbox[Ping]):
    """The driver's end."""

    def __init__(self) -> None:
        super().__init__()
        self.travel = 0
        self.lowered = 0.0

    def command(self, travel: int) -> None:
        self.travel = travel

    def feedback(self) -> float:
        return self.lowered


class SimHydrophones:
    def __init__(self, settings: HydrophoneArm, chance: random.Random) -> None:
        self._settings = settings
        self._chance = chance
        self._next_ping = 0.0
        self.port = ArmPort()

    def step(
        self,
        time: float,
        dt: float,
        pose: Pose,
        load: float,
        pingers: Iterable[tuple[Pinger, Point]],
    ) -> None:
        port = self.port
        moved = port.lowered + port.travel * dt / self._settings.lower_seconds
        port.lowered = min(1.0, max(0.0, round(moved, 6)))
        if port.lowered == 1 and time >= self._next_ping - 1e-6:
            self._next_ping = time + _PING_SECONDS
            for pinger, place in pingers:
                if ping := self._hear(time, pose, load, pinger, place):
                    port.post(ping)

    def _hear(
        self, time: float, pose: Pose, load: float, pinger: Pinger, place: Point
    ) -> Ping | None:
        arm, chance = self._settings, self._chance
        forward, right = pose.to_body(place)
        forward, right, below = forward - arm.forward, right - arm.right, pinger.depth - arm.depth
        level = math.hypot(forward, right)
        if level > arm.range or chance.random() < arm.miss_rate:
            return None
        noise = math.radians(math.hypot(arm.noise_deg, arm.thruster_noise_deg * math.sqrt(load)))
        dip = math.atan2(below, level)
        bearing = chance.gauss(math.atan2(right, forward), noise / max(0.05, math.cos(dip)))
        if chance.random() < arm.echo_rate:
            bearing, dip = chance.uniform(0, math.tau), chance.uniform(-0.5, 1.0)
        distance = abs(chance.gauss(math.hypot(level, below), _RANGE_NOISE))
        return Ping(
            time,
            pinger.frequency_khz,
            wrap(bearing),
            chance.gauss(dip, noise),
            noise * chance.uniform(0.8, 1.25),
            distance if pinger.ranging else None,
        )
