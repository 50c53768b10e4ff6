"""Docks in the bay that shows a given symbol."""

from pilothouse import NotReady, Ready, Situation, Task
from pilothouse.competitions import TREES
from pilothouse.competitions.common.bays import look_in_from, no_bay
from pilothouse.competitions.common.code import CODE, SymbolSettings, code_unless
from pilothouse.fields import NonNegative, Positive
from pilothouse.skills import usable_bays

_REPORT_SHARE = 0.125


class DockingSettings(SymbolSettings):
    hold_seconds: NonNegative = 10.0
    # From a bay's mouth to the middle of the boat as it looks in. Left out, it suits the camera.
    look_distance: Positive | None = None


def bay_seen(situation: Situation[DockingSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    bays = usable_bays(world)
    if not bays:
        return no_bay(world)
    code, length = code_unless(settings.color, world), world.vehicle.length
    return Ready(
        points=situation.points * code.worth * (_REPORT_SHARE if world.vehicle.limping else 1.0),
        duration=30 + settings.hold_seconds + 20 * length / world.vehicle.cruise_speed,
        entry=world.area.nearest_inside(bays[0].mouth.to_world(-3 * length), length),
        bindings={
            "color": settings.color or code.color(0),
            "code_worth": code.worth,
            "look_distance": settings.look_distance or look_in_from(world),
            "points": situation.points,
        },
        reason=f"{len(bays)} bays near {bays[0].head}",
    )


docking = Task(
    name="docking",
    tree=TREES / "robotx_2018/docking.xml",
    ready_check=bay_seen,
    points=400.0,
    settings=DockingSettings,
    binds={"code_worth": float, "look_distance": float, "points": float},
    wants=(CODE,),
    services=("symbol",),
    search_services=("symbol",),
    timeout=500.0,
)
