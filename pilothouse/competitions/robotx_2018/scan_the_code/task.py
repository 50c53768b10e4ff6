"""Reads the three colours that a light tower shows."""

import math

from pilothouse import NotReady, Ready, Situation, Task
from pilothouse.competitions import TREES
from pilothouse.competitions.common.code import CODE
from pilothouse.competitions.common.light_tower import TOWER_KEYS, TowerSettings, tower_keys
from pilothouse.fields import NonNegative
from pilothouse.skills import candidates

# The chance that a second visit reads what the first could not.
_SECOND_CHANCE = 0.3


class ScanTheCodeSettings(TowerSettings):
    come_back_after: NonNegative = 120.0


def tower_seen(situation: Situation[ScanTheCodeSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    towers = candidates(situation, "light_tower")
    if not towers:
        return NotReady("no light tower seen")
    tower, worth = towers[0]
    keys, earlier = tower_keys(tower, world, settings), world.facts.get(CODE)
    # A second visit must not replace a half-read code with a blind guess.
    glimpsed = situation.notes.get("glimpsed", keys["glimpsed"])
    share = 1.0 if earlier is None else _SECOND_CHANCE * (1 - earlier.confidence)
    side = math.radians(keys["sunny_side_deg"])
    entry = tower.point.moved(side, keys["tower_distance"] + world.vehicle.length)
    return Ready(
        points=situation.points * share * worth,
        duration=10 + (settings.votes + 1) * (3 * settings.color_seconds + 2),
        entry=world.area.nearest_inside(entry, world.vehicle.length),
        bindings=keys | {"points": situation.points, "glimpsed": glimpsed},
        objects=(tower.id,),
        reason=f"a light tower at {tower.point}",
    )


scan_the_code = Task(
    name="scan_the_code",
    tree=TREES / "robotx_2018/scan_the_code.xml",
    ready_check=tower_seen,
    points=300.0,
    settings=ScanTheCodeSettings,
    binds=TOWER_KEYS | {"points": float},
    provides=(CODE,),
    services=("panel",),
    timeout=400.0,
)
