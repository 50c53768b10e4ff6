"""GPS with offset, delay, drift and outliers; compass and gyro with bias; the anemometer."""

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


class SimNavigation:
    def __init__(self, sensors: Sensors, origin: Origin, chance: random.Random) -> None:
        self._sensors = sensors
        self._origin = origin
        self._chance = chance
        self._drift = [GaussMarkov(chance, sensors.gps.drift, _DRIFT_SECONDS) for _ in "ne"]
        self._compass_bias = chance.gauss(0.0, math.radians(sensors.compass.bias_deg))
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
        error = gauss(self._compass_bias, math.radians(sensors.compass.noise_deg))
        self.compass.post(CompassReading(time, wrap(motion.heading + error)))
        error = gauss(self._gyro_bias, sensors.gyro.noise)
        self.gyro.post(GyroReading(time, motion.yaw_rate + error))

        self._history.append((time, motion))
        while len(self._history) > 1 and self._history[1][0] <= time - sensors.gps.delay + 1e-6:
            self._history.popleft()
        drift = Point(self._drift[0].step(dt), self._drift[1].step(dt))
        if "gps" not in faults:
            self.gps.post(self._fix(time, self._history[0][1], drift))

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
