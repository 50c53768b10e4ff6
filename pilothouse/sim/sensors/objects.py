"""Object-level LiDAR and cameras: a horizon, noise, late classes, misses and wrong labels."""

import math
import random
from typing import NamedTuple

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.elements import Afloat
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.appearance import appearance
from pilothouse.sim.sensors.mistakes import Mistakes
from pilothouse.sim.sensors.view import blur, camera_on, camera_place
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.kinds import KINDS
from pilothouse.world.messages import (
    COLORS,
    UNKNOWN,
    ColorFrame,
    ColorReading,
    Detection,
    ObjectScan,
)
from pilothouse.world.sensors import Sensors

_FRAME_SECONDS = 0.2
_GHOST_RADIUS = 0.15


class _Ghost(NamedTuple):
    """A false return that stays in one place for a time, as a wake or a patch of weed does."""

    place: Point
    since: float
    until: float
    kind: str


class SimObjectSensors:
    def __init__(self, sensors: Sensors, scene: Scene, chance: random.Random) -> None:
        self._lidar = sensors.lidar
        self._cameras = sensors.cameras
        self._scene = scene
        self._chance = chance
        self._reach = max([sensors.lidar.range, *(camera.range for camera in sensors.cameras)])
        self._occlusion = sensors.occlusion
        self._all_kinds = tuple(dict.fromkeys([*KINDS, *(e.kind for e in scene.of(Afloat))]))
        self._kinds = Mistakes(self._all_kinds, chance)
        self._ghosts: list[_Ghost] = []
        self._colors = Mistakes(COLORS, chance)
        self._in_view_since: dict[str, float] = {}
        self._next_frame = 0.0
        self.lidar: Mailbox[ObjectScan] = Mailbox()
        self.camera: Mailbox[ColorFrame] = Mailbox()

    def step(self, time: float, dt: float, pose: Pose, faults: frozenset[str]) -> None:
        nearby = [
            (element, *pose.to_body(place))
            for element, place in self._scene.in_sight(pose.point, self._reach, self._occlusion)
        ]
        if "lidar" in faults:
            self._in_view_since = {}
        else:
            detections = self._scan(time, dt, nearby) + self._false_returns(time, pose)
            # Their order must not give away which object is which.
            self._chance.shuffle(detections)
            self.lidar.post(ObjectScan(time, tuple(detections)))
        if self.camera.on and "camera" not in faults and time >= self._next_frame - 1e-6:
            self._next_frame = time + _FRAME_SECONDS
            self.camera.post(ColorFrame(time, self._frame(time, nearby)))

    def _scan(
        self, time: float, dt: float, nearby: list[tuple[Afloat, float, float]]
    ) -> list[Detection]:
        lidar, chance = self._lidar, self._chance
        detections = []
        earlier, self._in_view_since = self._in_view_since, {}
        for element, forward, right in nearby:
            horizon = lidar.range * (1 - lidar.low_buoy_loss * element.traits.low)
            distance = math.hypot(forward, right)
            if distance > horizon:
                continue
            since = self._in_view_since[element.id] = earlier.get(element.id, time)
            # Misses and mistakes are rarer close to, and twice the stated rate at the horizon.
            difficulty = 2 * distance / horizon
            if chance.random() < lidar.miss_rate * difficulty:
                continue
            kind, looks = UNKNOWN, appearance(self._scene.seed, element.id)
            if time - since >= lidar.class_delay:
                wrong_rate = lidar.wrong_rate * difficulty
                kind = looks.kind(element.kind, self._all_kinds, lidar.misnamed)
                kind = self._kinds.label(element.id, kind, time, dt, wrong_rate)
            radius = looks.radius(element.size, lidar.size_error) * chance.uniform(0.85, 1.15)
            detections.append(
                Detection(*blur(self._lidar, self._chance, forward, right), radius, kind)
            )
        return detections

    def _false_returns(self, time: float, pose: Pose) -> list[Detection]:
        lidar, chance = self._lidar, self._chance
        self._ghosts = [each for each in self._ghosts if time <= each.until]
        detections = [
            Detection(
                *blur(lidar, chance, *pose.to_body(each.place)),
                _GHOST_RADIUS,
                each.kind if time - each.since >= lidar.class_delay else UNKNOWN,
            )
            for each in self._ghosts
            if pose.point.distance_to(each.place) <= lidar.range
        ]
        if chance.random() < lidar.false_rate:
            spray = Pose(0.0, 0.0, chance.uniform(0, math.tau))
            place = spray.to_world(chance.uniform(0.1, 1.0) * lidar.range)
            detections.append(Detection(*place, _GHOST_RADIUS, UNKNOWN))
            if lidar.ghost_seconds:
                until, kind = time + chance.uniform(0, lidar.ghost_seconds), chance.choice(KINDS)
                self._ghosts.append(_Ghost(pose.to_world(*place), time, until, kind))
        return detections

    def _frame(
        self, time: float, nearby: list[tuple[Afloat, float, float]]
    ) -> tuple[ColorReading, ...]:
        readings = []
        for element, forward, right in nearby:
            color = element.color
            camera = camera_on(self._cameras, forward, right)
            if color == UNKNOWN or camera is None or self._chance.random() < camera.miss_rate:
                continue
            distance, looks = math.hypot(forward, right), appearance(self._scene.seed, element.id)
            wrong_rate = camera.wrong_rate * 2 * distance / camera.range
            color = looks.color(color, COLORS, camera, distance)
            color = self._colors.label(element.id, color, time, _FRAME_SECONDS, wrong_rate)
            seen = camera_place(
                self._lidar, camera, self._chance, (forward, right), looks.range_bias
            )
            readings.append(ColorReading(*seen, color))
        self._chance.shuffle(readings)
        return tuple(readings)
