"""The submarine's cameras: rings ahead, and shapes and segments on the seabed below."""

import math
import random
from collections.abc import Iterator

from pilothouse.sim.elements import Ring, SeabedShape, Segment
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.mistakes import Mistakes
from pilothouse.world.geometry import Pose
from pilothouse.world.messages import SHAPES
from pilothouse.world.payload_messages import SEGMENT, RingReading, SeabedReading, UnderwaterFrame
from pilothouse.world.payloads import Submarine

_FRAME_SECONDS = 0.1
_MISS_RATE, _WRONG_RATE = 0.15, 0.08
_ANGLE_NOISE, _RANGE_NOISE, _SEABED_NOISE = math.radians(1.0), 0.06, 0.08
# Nearer the surface than this, the seabed is lost in the murk.
_LEAST_DEPTH = 1.0


class UnderwaterCameras:
    def __init__(self, settings: Submarine, scene: Scene, chance: random.Random) -> None:
        self._settings = settings
        self._chance = chance
        self._rings = scene.of(Ring)
        self._seabed: list[SeabedShape | Segment] = [*scene.of(SeabedShape), *scene.of(Segment)]
        self._shapes = Mistakes(SHAPES, chance)

    def look(self, time: float, pose: Pose, depth: float, held: str | None) -> UnderwaterFrame:
        seabed = self._below(time, pose) if depth >= _LEAST_DEPTH else ()
        return UnderwaterFrame(time, tuple(self._ahead(pose, depth, held)), tuple(seabed))

    def _ahead(self, pose: Pose, depth: float, held: str | None) -> Iterator[RingReading]:
        chance, widest = self._chance, math.radians(self._settings.camera_fov_deg) / 2
        for ring in self._rings:
            (ahead, aside), below = pose.to_body(ring.point), ring.depth - depth
            distance = math.hypot(ahead, aside, below)
            in_view = distance <= self._settings.visibility and ahead > distance * math.cos(widest)
            if in_view and ring.id != held and chance.random() >= _MISS_RATE:
                yield RingReading(
                    chance.gauss(math.atan2(aside, ahead), _ANGLE_NOISE),
                    chance.gauss(math.asin(below / distance), _ANGLE_NOISE),
                    distance * chance.gauss(1.0, _RANGE_NOISE),
                )

    def _below(self, time: float, pose: Pose) -> Iterator[SeabedReading]:
        chance = self._chance
        for element in self._seabed:
            offset = pose.to_body(element.point)
            if math.hypot(*offset) <= self._settings.swath and chance.random() >= _MISS_RATE:
                label = SEGMENT
                if isinstance(element, SeabedShape):
                    shapes, shape = self._shapes, element.shape
                    label = shapes.label(element.id, shape, time, _FRAME_SECONDS, _WRONG_RATE)
                forward, right = (chance.gauss(each, _SEABED_NOISE) for each in offset)
                yield SeabedReading(forward, right, label)
