"""GPS with delay, drift, jumps and outliers; compass and gyro with bias; the anemometer."""

import math
import random
from collections import deque

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.noise import GaussMarkov
from pilothouse.world.beliefs import Motion
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.messages import CompassReading, GpsFix, GyroReading, WindReading
from pilothouse.world.sensors import Sensors

_DRIFT_SECONDS = 60.0
_OUTLIER_METRES = (3.0, 15.0)
# A jump is within this share of its stated size.
_JUMP_SPREAD = 0.2


class SimNavigation:
    def __init__(
        self, sensors: Sensors, origin: Origin, chance: random.Random, seed: int = 0
    ) -> None:
        self._sensors = sensors
        self._origin = origin
        self._chance = chance
        self._drift = [GaussMarkov(chance, sensors.gps.drift, _DRIFT_SECONDS) for _ in "ne"]
        self.compass_bias = chance.gauss(0.0, math.radians(sensors.compass.bias_deg))
        lasting = random.Random(f"{seed}/deviation")
        # Magnets aboard give one cycle in a turn of the boat, and soft iron gives two.
        size, mix = math.radians(sensors.compass.deviation_deg), lasting.uniform(0, math.pi / 2)
        self._cycles = [
            (count, size * share, lasting.uniform(0, math.tau))
            for count, share in ((1, math.cos(mix)), (2, math.sin(mix)))
            if size
        ]
        self._gyro_bias = chance.gauss(0.0, sensors.gyro.bias)
        self._history: deque[tuple[float, Motion]] = deque()
        self.gps: Mailbox[GpsFix] = Mailbox()
        self.compass: Mailbox[CompassReading] = Mailbox()
        self.gyro: Mailbox[GyroReading] = Mailbox()
        self.anemometer: Mailbox[WindReading] = Mailbox()

    def feel(self, time: float, motion: Motion, wind: Point) -> None:
        gauss, noise = self._chance.gauss, self._sensors.anemometer.noise
        forward, right = Pose(0.0, 0.0, motion.heading).to_body(wind)
        reading = (gauss(forward - motion.surge, noise), gauss(right - motion.sway, noise))
        self.anemometer.post(WindReading(time, *reading))

    def step(self, time: float, dt: float, motion: Motion, faults: frozenset[str]) -> None:
        gauss, sensors = self._chance.gauss, self._sensors
        error = gauss(self.compass_bias, math.radians(sensors.compass.noise_deg))
        for count, size, phase in self._cycles:
            error += size * math.sin(count * motion.heading + phase)
        self.compass.post(CompassReading(time, wrap(motion.heading + error)))
        error = gauss(self._gyro_bias, sensors.gyro.noise)
        self.gyro.post(GyroReading(time, motion.yaw_rate + error))

        self._history.append((time, motion))
        while len(self._history) > 1 and self._history[1][0] <= time - sensors.gps.delay + 1e-6:
            self._history.popleft()
        if sensors.gps.jump and self._chance.random() < dt / sensors.gps.jump_seconds:
            self._jump()
        drift = Point(self._drift[0].step(dt), self._drift[1].step(dt))
        if "gps" not in faults:
            self.gps.post(self._fix(time, self._history[0][1], drift))

    def _jump(self) -> None:
        """It then fades as the rest of the drift does."""
        size = self._sensors.gps.jump * (1 + self._chance.uniform(-_JUMP_SPREAD, _JUMP_SPREAD))
        step = Point(0.0, 0.0).moved(self._chance.uniform(0, math.tau), size)
        for drift, by in zip(self._drift, step, strict=True):
            drift.value += by

    def _fix(self, time: float, motion: Motion, drift: Point) -> GpsFix:
        chance, gps = self._chance, self._sensors.gps
        antenna = motion.pose.to_world(gps.forward, gps.right)
        place = Point(
            antenna.north + chance.gauss(drift.north, gps.noise),
            antenna.east + chance.gauss(drift.east, gps.noise),
        )
        if chance.random() < gps.outlier_rate:
            place = place.moved(chance.uniform(0, math.tau), chance.uniform(*_OUTLIER_METRES))
        velocity = Pose(0.0, 0.0, motion.heading).to_world(
            motion.surge - motion.yaw_rate * gps.right, motion.sway + motion.yaw_rate * gps.forward
        )
        return GpsFix(
            time,
            *self._origin.to_geodetic(place),
            chance.gauss(velocity.north, gps.velocity_noise),
            chance.gauss(velocity.east, gps.velocity_noise),
        )
