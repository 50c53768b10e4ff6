"""Single noisy readings of light panels and placards, worse when the camera looks at the sun."""

import math
import random
from collections.abc import Iterator

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.attributes import PANEL
from pilothouse.sim.elements import Placard
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.appearance import appearance
from pilothouse.sim.sensors.mistakes import Mistakes
from pilothouse.sim.sensors.view import camera_on, camera_place
from pilothouse.world.cameras import Camera
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.messages import (
    DARK,
    LIGHT_COLORS,
    SHAPES,
    UNKNOWN,
    ColorFrame,
    ColorReading,
    SymbolFrame,
    SymbolReading,
)
from pilothouse.world.sensors import Sensors

# Both are small, and are made out only within this share of a camera's range.
_LEGIBLE_SHARE = 0.6
_MOST_SLANT = math.radians(65)
_FACING_NOISE = math.radians(6)
_SYMBOL_SECONDS = 0.2
# Half the width of a sign, and the height of its top.
_SIGN_RADIUS, _SIGN_HEIGHT = 0.4, 2.0
_GLARE_WITHIN = math.radians(35)
# Looking straight at the sun, this share of a panel's readings is washed out to white.
_GLARE_ON_PANELS = 0.9
_GLARE_ON_SYMBOLS = 0.5


class SimSigns:
    def __init__(
        self,
        sensors: Sensors,
        scene: Scene,
        sun_deg: float | None,
        chance: random.Random,
    ) -> None:
        self._sensors = sensors
        self._scene = scene
        self._sun = None if sun_deg is None else math.radians(sun_deg)
        self._chance = chance
        self._placards = scene.of(Placard)
        self._panel_colors = Mistakes((*LIGHT_COLORS, DARK), chance)
        self._colors, self._shapes = Mistakes(LIGHT_COLORS, chance), Mistakes(SHAPES, chance)
        self._next_symbols = 0.0
        self.panels: Mailbox[ColorFrame] = Mailbox()
        self.symbols: Mailbox[SymbolFrame] = Mailbox()

    def step(self, time: float, dt: float, pose: Pose, faults: frozenset[str]) -> None:
        if "camera" in faults:
            return
        if self.panels.on:
            self.panels.post(ColorFrame(time, tuple(self._read_panels(time, dt, pose))))
        if self.symbols.on and time >= self._next_symbols - 1e-6:
            self._next_symbols = time + _SYMBOL_SECONDS
            self.symbols.post(SymbolFrame(time, tuple(self._read_symbols(time, pose))))

    def _read_panels(self, time: float, dt: float, pose: Pose) -> Iterator[ColorReading]:
        for tower in self._scene.panels:
            place = self._scene.where(tower)
            if camera := self._camera_on(pose, place):
                wrong_rate = _wrong_rate(camera, pose.point.distance_to(place))
                shown = self._scene.attribute(tower, PANEL, time)
                color = self._panel_colors.label(tower, shown, time, dt, wrong_rate)
                if self._chance.random() < _GLARE_ON_PANELS * self._glare(pose, place):
                    color = "white"
                yield ColorReading(*self._locate(tower, camera, pose, place), color)

    def _read_symbols(self, time: float, pose: Pose) -> Iterator[SymbolReading]:
        for placard in self._placards:
            place, facing = placard.point, placard.pose.heading
            if abs(wrap(place.bearing_to(pose.point) - facing)) > _MOST_SLANT:
                continue
            if (camera := self._camera_on(pose, place)) is None:
                continue
            distance, looks = (
                pose.point.distance_to(place),
                appearance(self._scene.seed, placard.id),
            )
            wrong_rate = _wrong_rate(camera, distance)
            color, shape = (
                mistakes.label(placard.id, truth, time, _SYMBOL_SECONDS, wrong_rate)
                for mistakes, truth in (
                    (self._colors, looks.color(placard.color, LIGHT_COLORS, camera, distance)),
                    (self._shapes, placard.shape),
                )
            )
            dazzled = self._chance.random() < _GLARE_ON_SYMBOLS * self._glare(pose, place)
            if dazzled or not placard.legible:
                color = shape = UNKNOWN
            seen_facing = wrap(self._chance.gauss(facing - pose.heading, _FACING_NOISE))
            seen = self._locate(placard.id, camera, pose, place)
            noise = camera.range_error * math.hypot(*seen)
            yield SymbolReading(*seen, seen_facing, color, shape, noise)

    def _camera_on(self, pose: Pose, place: Point) -> Camera | None:
        """None if this frame does not show the place."""
        camera = camera_on(self._sensors.cameras, *pose.to_body(place), _LEGIBLE_SHARE)
        if camera is None or self._chance.random() < camera.miss_rate:
            return None
        occlusion = self._sensors.occlusion
        hidden = occlusion and self._scene.hides(pose.point, place, _SIGN_RADIUS, _SIGN_HEIGHT)
        return None if hidden else camera

    def _glare(self, pose: Pose, place: Point) -> float:
        if self._sun is None:
            return 0.0
        off_sun = abs(wrap(pose.point.bearing_to(place) - self._sun))
        return min(1.0, max(0.0, 2 - off_sun / _GLARE_WITHIN))

    def _locate(self, name: str, camera: Camera, pose: Pose, place: Point) -> tuple[float, float]:
        bias = appearance(self._scene.seed, name).range_bias
        return camera_place(self._sensors.lidar, camera, self._chance, pose.to_body(place), bias)


def _wrong_rate(camera: Camera, distance: float) -> float:
    return camera.wrong_rate * 2 * distance / (_LEGIBLE_SHARE * camera.range)
