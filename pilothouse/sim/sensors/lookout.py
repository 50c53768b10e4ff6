"""At object level, what the cameras find by themselves: good bearings, and poor ranges."""

import math
import random
from collections.abc import Iterator

import shapely

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.elements import Dock
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.appearance import appearance
from pilothouse.sim.sensors.mistakes import Mistakes
from pilothouse.sim.sensors.view import camera_on
from pilothouse.world.cameras import Camera
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import COLORS, UNKNOWN, Sighting, SightingFrame
from pilothouse.world.sensors import Sensors

_FRAME_SECONDS = 0.2
# A share of the range. One error of this size stays with each object, and one is fresh each frame.
_RANGE_ERROR, _BEARING_NOISE = 0.04, 0.004
_NAMED = ("marker", "ball", "totem")
_DOCK_SPACING, _DOCK_HORIZON = 1.0, 0.6


class SimLookout:
    def __init__(self, sensors: Sensors, scene: Scene, chance: random.Random) -> None:
        self._cameras, self._scene, self._chance = sensors.cameras, scene, chance
        self._occlusion = sensors.occlusion
        self._colors = Mistakes(COLORS, chance)
        self._biases: dict[str, float] = {}
        self._edges = [
            Point(*corner)
            for dock in scene.of(Dock)
            for corner in shapely.segmentize(dock.polygon.exterior, _DOCK_SPACING).coords[1:]
        ]
        self._next_frame = 0.0
        self.frames: Mailbox[SightingFrame] = Mailbox()
        self.frames.switch(False)

    def step(self, time: float, pose: Pose, faults: frozenset[str]) -> None:
        if self.frames.on and "camera" not in faults and time >= self._next_frame - 1e-6:
            self._next_frame = time + _FRAME_SECONDS
            for camera in self._cameras:
                sightings = list(self._look(time, pose, camera))
                self._chance.shuffle(sightings)
                self.frames.post(SightingFrame(time, camera.name, tuple(sightings)))

    def _look(self, time: float, pose: Pose, camera: Camera) -> Iterator[Sighting]:
        for element, place in self._scene.in_sight(pose.point, camera.range, self._occlusion):
            if seen := self._sight(element.id, pose.to_body(place), camera, 1.0):
                color = element.color
                if color != UNKNOWN:
                    looks = appearance(self._scene.seed, element.id)
                    color = looks.color(color, COLORS, camera, pose.point.distance_to(place))
                    color = self._colors.label(
                        element.id, color, time, _FRAME_SECONDS, camera.wrong_rate
                    )
                kind = element.kind if element.kind in _NAMED else UNKNOWN
                yield Sighting(*seen, element.size, kind, color)
        for place in self._edges:
            if seen := self._sight("dock", pose.to_body(place), camera, _DOCK_HORIZON):
                yield Sighting(*seen, _DOCK_SPACING / 2)

    def _sight(
        self, name: str, offset: tuple[float, float], camera: Camera, horizon: float
    ) -> tuple[float, float, float] | None:
        chance = self._chance
        if camera_on([camera], *offset, horizon) is None or chance.random() < camera.miss_rate:
            return None
        error = max(_RANGE_ERROR, camera.range_error / math.sqrt(2))
        bias = self._biases.setdefault(name, chance.gauss(1, error))
        distance = math.hypot(*offset) * chance.gauss(bias, error)
        bearing = chance.gauss(math.atan2(offset[1], offset[0]), _BEARING_NOISE)
        noise = distance * math.hypot(error, error)
        return distance * math.cos(bearing), distance * math.sin(bearing), noise
