"""Reads the three colours that a light tower shows."""

import math
from typing import Annotated, Any

from pydantic import Field

from pilothouse.executive.task import NotReady, Ready, Situation, Task
from pilothouse.skills.gates.gate import Color
from pilothouse.skills.tasks import TREES
from pilothouse.skills.tasks.links import CODE
from pilothouse.world.beliefs import MappedObject, World
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.schema import Degrees, NonNegative, Positive, Settings

# The chance that a second visit reads what the first could not.
_SECOND_CHANCE = 0.3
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
    # From the tower to the middle of the boat. Left out, a hull length and 3 m.
    tower_distance: Positive | None = None
    read_seconds: Positive = 40.0


class ScanTheCodeSettings(TowerSettings):
    come_back_after: NonNegative = 120.0


def tower_keys(tower: MappedObject, world: World, settings: TowerSettings) -> dict[str, Any]:
    near_side = math.degrees(tower.point.bearing_to(world.motion.point))
    side = near_side if settings.sun_deg is None else settings.sun_deg
    # Anywhere on the sun's half of the circle has it out of the camera's eye.
    side += min(60.0, max(-60.0, (near_side - side + 180) % 360 - 180))
    return {
        "tower": tower,
        "tower_place": tower.point,
        "tower_distance": settings.tower_distance or world.vehicle.length + 3,
        "sunny_side_deg": side,
        "far_side_deg": side + 180,
        "glimpsed": [UNKNOWN] * 3,
    }


def tower_seen(situation: Situation[ScanTheCodeSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    towers = world.find("light_tower")
    if not towers:
        return NotReady("no light tower seen")
    keys, earlier = tower_keys(towers[0], world, settings), world.facts.get(CODE)
    # A second visit must not replace a half-read code with a blind guess.
    glimpsed = situation.notes.get("glimpsed", keys["glimpsed"])
    share = 1.0 if earlier is None else _SECOND_CHANCE * (1 - earlier.confidence)
    side = math.radians(keys["sunny_side_deg"])
    entry = towers[0].point.moved(side, keys["tower_distance"] + world.vehicle.length)
    return Ready(
        points=situation.points * share,
        duration=10 + (settings.votes + 1) * (3 * settings.color_seconds + 2),
        entry=world.area.nearest_inside(entry, world.vehicle.length),
        bindings=keys | {"points": situation.points, "glimpsed": glimpsed},
        objects=(towers[0].id,),
        reason=f"a light tower at {towers[0].point}",
    )


scan_the_code = Task(
    name="scan_the_code",
    tree=TREES / "scan_the_code.xml",
    ready_check=tower_seen,
    points=300.0,
    settings=ScanTheCodeSettings,
    binds=TOWER_KEYS | {"points": float},
    provides=(CODE,),
    services=("panel",),
    timeout=400.0,
)
