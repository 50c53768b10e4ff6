"""Object-level LiDAR and cameras: a horizon, noise, late classes, misses and wrong labels."""

import math
import random

from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.mailbox import Mailbox
from pilothouse.world.geometry import Pose, wrap
from pilothouse.world.messages import (
    COLORS,
    KINDS,
    UNKNOWN,
    ColorFrame,
    ColorReading,
    Detection,
    ObjectScan,
)
from pilothouse.world.vessel import Camera, Sensors

# A ball sits low in the water, so it comes over the horizon later than a tall buoy.
BALL_HORIZON = 0.75
# A classifier that is fooled stays fooled while the view stays much the same.
_MISTAKE_SECONDS = 0.8
_FRAME_SECONDS = 0.2


class _Mistakes:
    """Gives wrong labels a set share of the time, in spells."""

    def __init__(self, labels: tuple[str, ...], chance: random.Random) -> None:
        self._labels = labels
        self._chance = chance
        self._spells: dict[int, tuple[float, str]] = {}

    def label(self, index: int, truth: str, time: float, dt: float, wrong_rate: float) -> str:
        until, wrong = self._spells.get(index, (-1.0, truth))
        if time < until:
            return wrong
        if self._chance.random() < wrong_rate * dt / _MISTAKE_SECONDS:
            wrong = self._chance.choice([label for label in self._labels if label != truth])
            self._spells[index] = (time + self._chance.uniform(0, 2 * _MISTAKE_SECONDS), wrong)
            return wrong
        return truth


class SimObjectSensors:
    def __init__(self, sensors: Sensors, scene: Scene, chance: random.Random) -> None:
        self._lidar = sensors.lidar
        self._cameras = sensors.cameras
        self._scene = scene
        self._chance = chance
        self._reach = max([sensors.lidar.range, *(camera.range for camera in sensors.cameras)])
        self._kinds = _Mistakes(KINDS, chance)
        self._colors = _Mistakes(COLORS, chance)
        self._in_view_since: dict[int, float] = {}
        self._next_frame = 0.0
        self.lidar: Mailbox[ObjectScan] = Mailbox()
        self.camera: Mailbox[ColorFrame] = Mailbox()

    def step(self, time: float, dt: float, pose: Pose, faults: frozenset[str]) -> None:
        nearby = [
            (index, *pose.to_body(place))
            for index, place in self._scene.near(pose.point, self._reach)
        ]
        if "lidar" in faults:
            self._in_view_since = {}
        else:
            self.lidar.post(ObjectScan(time, self._scan(time, dt, nearby)))
        if self.camera.on and "camera" not in faults and time >= self._next_frame - 1e-6:
            self._next_frame = time + _FRAME_SECONDS
            self.camera.post(ColorFrame(time, self._frame(time, nearby)))

    def _scan(
        self, time: float, dt: float, nearby: list[tuple[int, float, float]]
    ) -> tuple[Detection, ...]:
        lidar, chance = self._lidar, self._chance
        detections = []
        earlier, self._in_view_since = self._in_view_since, {}
        for index, forward, right in nearby:
            element = self._scene.elements[index]
            horizon = lidar.range * (BALL_HORIZON if element.kind == "ball" else 1.0)
            distance = math.hypot(forward, right)
            if distance > horizon:
                continue
            since = self._in_view_since[index] = earlier.get(index, time)
            # Misses and mistakes are rarer close to, and twice the stated rate at the horizon.
            difficulty = 2 * distance / horizon
            if chance.random() < lidar.miss_rate * difficulty:
                continue
            kind = UNKNOWN
            if time - since >= lidar.class_delay:
                wrong_rate = lidar.wrong_rate * difficulty
                kind = self._kinds.label(index, element.kind, time, dt, wrong_rate)
            radius = element.size * chance.uniform(0.85, 1.15)
            detections.append(Detection(*self._blur(forward, right), radius, kind))
        if chance.random() < lidar.false_rate:
            spray = Pose(0.0, 0.0, chance.uniform(0, math.tau))
            place = spray.to_world(chance.uniform(0.1, 1.0) * lidar.range)
            detections.append(Detection(*place, 0.15, UNKNOWN))
        # Their order must not give away which object is which.
        chance.shuffle(detections)
        return tuple(detections)

    def _frame(
        self, time: float, nearby: list[tuple[int, float, float]]
    ) -> tuple[ColorReading, ...]:
        readings = []
        for index, forward, right in nearby:
            color = self._scene.elements[index].color
            camera = self._camera_on(forward, right)
            if color == UNKNOWN or camera is None or self._chance.random() < camera.miss_rate:
                continue
            wrong_rate = camera.wrong_rate * 2 * math.hypot(forward, right) / camera.range
            color = self._colors.label(index, color, time, _FRAME_SECONDS, wrong_rate)
            readings.append(ColorReading(*self._blur(forward, right), color))
        self._chance.shuffle(readings)
        return tuple(readings)

    def _camera_on(self, forward: float, right: float) -> Camera | None:
        distance, bearing = math.hypot(forward, right), math.atan2(right, forward)
        for camera in self._cameras:
            if distance <= camera.range:
                off_axis = abs(wrap(bearing - math.radians(camera.bearing_deg)))
                if off_axis <= math.radians(camera.fov_deg) / 2:
                    return camera
        return None

    def _blur(self, forward: float, right: float) -> tuple[float, float]:
        noise = self._lidar.noise + self._lidar.noise_per_metre * math.hypot(forward, right)
        return self._chance.gauss(forward, noise), self._chance.gauss(right, noise)
