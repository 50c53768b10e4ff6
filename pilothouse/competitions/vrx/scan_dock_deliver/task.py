"""VRX's task of reading the light, docking in the bay that it names, and shooting from there."""

from pilothouse import NotReady, Ready, Situation, Task
from pilothouse.competitions import TREES
from pilothouse.competitions.common.bays import look_in_from, no_bay
from pilothouse.competitions.common.code import CODE, code_unless
from pilothouse.competitions.common.light_tower import TOWER_KEYS, TowerSettings, tower_keys
from pilothouse.competitions.common.shooting import ShootingSettings
from pilothouse.fields import NonNegative, Positive
from pilothouse.skills import candidates, usable_bays

# The code's share of VRX's points.
_CODE_SHARE = 1 / 7


class ScanDockDeliverSettings(TowerSettings, ShootingSettings):
    hold_seconds: NonNegative = 10.0
    look_seconds: Positive = 12.0
    look_distance: Positive | None = None


def tower_then_bay_seen(situation: Situation[ScanDockDeliverSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    towers, scanned = [e for e, _ in candidates(situation, "light_tower")], CODE in world.facts
    if not (scanned or towers):
        return NotReady("no light tower seen")
    if scanned and not usable_bays(world):
        return no_bay(world)
    bindings = {
        "scanned": scanned,
        "code": list(code_unless(None, world).colors),
        "balls": min(settings.balls, world.gear.balls or 0),
        "look_distance": settings.look_distance or look_in_from(world),
        "points": situation.points,
        "code_points": _CODE_SHARE * situation.points,
    }
    return Ready(
        points=situation.points,
        # Each part scores by itself, so a late start is better than none.
        duration=min(120.0, situation.time_left),
        bindings=bindings if scanned else bindings | tower_keys(towers[0], world, settings),
        reason="the code is read and a bay seen"
        if scanned
        else f"a light tower at {towers[0].point}",
    )


scan_dock_deliver = Task(
    name="scan_dock_deliver",
    tree=TREES / "vrx/scan_dock_deliver.xml",
    ready_check=tower_then_bay_seen,
    points=70.0,
    settings=ScanDockDeliverSettings,
    binds=TOWER_KEYS
    | {"scanned": bool, "code": list}
    | dict.fromkeys(("look_distance", "points", "code_points"), float),
    provides=(CODE,),
    services=("panel", "symbol"),
    search_services=("symbol",),
    timeout=800.0,
)
