"""What the cameras read on objects, such as a number or a light, with misses and wrong values."""

import math
import random
from collections.abc import Iterator

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.attributes import PANEL
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.appearance import appearance
from pilothouse.sim.sensors.mistakes import Mistakes
from pilothouse.sim.sensors.view import camera_on, camera_place
from pilothouse.world.geometry import Pose
from pilothouse.world.messages import UNKNOWN, AttributeFrame, AttributeReading
from pilothouse.world.sensors import Sensors

_FRAME_SECONDS = 0.2


class SimAttributes:
    def __init__(self, sensors: Sensors, scene: Scene, chance: random.Random) -> None:
        self._sensors, self._scene, self._chance = sensors, scene, chance
        self._reach = max((camera.range for camera in sensors.cameras), default=0.0)
        self._mistakes: dict[str, Mistakes] = {}
        self._next_frame = 0.0
        self.frames: Mailbox[AttributeFrame] = Mailbox()

    def step(self, time: float, pose: Pose, faults: frozenset[str]) -> None:
        if self.frames.on and "camera" not in faults and time >= self._next_frame - 1e-6:
            self._next_frame = time + _FRAME_SECONDS
            if readings := list(self._read(time, pose)):
                self._chance.shuffle(readings)
                self.frames.post(AttributeFrame(time, tuple(readings)))

    def _read(self, time: float, pose: Pose) -> Iterator[AttributeReading]:
        scene, chance = self._scene, self._chance
        for element, place in scene.in_sight(pose.point, self._reach, self._sensors.occlusion):
            names = [name for name in scene.schedules.get(element.id, ()) if name != PANEL]
            offset = pose.to_body(place)
            camera = camera_on(self._sensors.cameras, *offset) if names else None
            if camera is None or chance.random() < camera.miss_rate:
                continue
            wrong_rate = camera.wrong_rate * 2 * math.hypot(*offset) / camera.range
            values = [
                self._mistakes_in(name).label(
                    element.id, scene.attribute(element.id, name), time, _FRAME_SECONDS, wrong_rate
                )
                for name in names
            ]
            bias = appearance(scene.seed, element.id).range_bias
            seen = camera_place(self._sensors.lidar, camera, chance, offset, bias)
            yield AttributeReading(*seen, tuple(zip(names, values, strict=True)))

    def _mistakes_in(self, name: str) -> Mistakes:
        """A wrong reading is another value that this attribute has somewhere on the course."""
        if name not in self._mistakes:
            schedules = (each.get(name, ()) for each in self._scene.schedules.values())
            values = {value for schedule in schedules for value, _ in schedule} | {UNKNOWN}
            self._mistakes[name] = Mistakes(tuple(sorted(values)), self._chance)
        return self._mistakes[name]
