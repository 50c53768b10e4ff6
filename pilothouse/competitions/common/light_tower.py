"""What the tasks share that read a light tower."""

import math
from typing import Annotated, Any

from pydantic import Field

from pilothouse import UNKNOWN, MappedObject, Settings, World
from pilothouse.fields import Color, Degrees, Positive

TOWER_KEYS = {
    "tower": MappedObject,
    "tower_place": object,
    "tower_distance": float,
    "sunny_side_deg": float,
    "far_side_deg": float,
    "glimpsed": list,
}


class TowerSettings(Settings):
    colors: Annotated[tuple[Color, ...], Field(min_length=2)] = ("red", "green", "blue")
    color_seconds: Positive = 1.0
    votes: Annotated[int, Field(ge=1, le=100)] = 3
    # The bearing of the sun. Left out, the boat looks from whichever side it comes to first.
    sun_deg: Degrees | None = None
    # From the tower to the middle of the boat. Left out, it suits the hull and the camera.
    tower_distance: Positive | None = None
    read_seconds: Positive = 40.0


def tower_keys(tower: MappedObject, world: World, settings: TowerSettings) -> dict[str, Any]:
    near_side = math.degrees(tower.point.bearing_to(world.motion.point))
    side = near_side if settings.sun_deg is None else settings.sun_deg
    # Anywhere on the sun's half of the circle has it out of the camera's eye.
    side += min(60.0, max(-60.0, (near_side - side + 180) % 360 - 180))
    return {
        "tower": tower,
        "tower_place": tower.point,
        "tower_distance": settings.tower_distance
        or min(world.vehicle.length + 3, 0.9 * world.sight.signs),
        "sunny_side_deg": side,
        "far_side_deg": side + 180,
        "glimpsed": [UNKNOWN] * 3,
    }
