"""Enters by the gate with the pinger, circles a buoy, and leaves by the gate that then has it."""

import math
from typing import Annotated

from pydantic import Field

from pilothouse import NotReady, Point, Ready, Settings, Situation, Task, World
from pilothouse.competitions import TREES
from pilothouse.competitions.robotx_2018.entrance_gates.gate_line import GateLine, find_gate_line
from pilothouse.fields import Color, Positive, one_of
from pilothouse.skills import close_looks, needs_a_look, usual_radius

# In the units of `label_evidence`: what a last resort may lack, the lead that shows which way is
# in, and what each totem beyond the row adds to that lead.
_LAST_RESORT, _SURE, _A_TOTEM_BEYOND = 4.0, 4.6, 1.0


class EntranceGatesSettings(Settings):
    spacing: Positive = 10.0
    frequency_khz: Positive = 30.0
    listen_seconds: Positive = 30.0
    # How far from the row to listen, and how far behind it the totems may be, in spacings.
    listen_spacings: Positive = 1.3
    cone_spacings: Positive = 5.0
    cone_deg: Annotated[float, Field(gt=0, le=180)] = 90.0
    buoy_color: Color | None = None
    # Where the named buoy is expected, for when no colour is seen.
    buoy_side: Annotated[str, one_of("side", ("port", "starboard"))] = "port"
    clockwise: bool = True
    # Left out, it follows from the hull's length.
    circle_radius: Positive | None = None
    # A circle counts only while the boat keeps this near its totem.
    reach: Positive | None = None
    circle_seconds: Positive = 150.0


def row_seen(situation: Situation[EntranceGatesSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    row = find_gate_line(
        world, settings.spacing, situation.taken, _LAST_RESORT * situation.last_resort
    )
    if row is None:
        return NotReady("no row of three or four buoys seen")
    lines = tuple(row.gates)
    if not situation.last_resort:
        pairs = zip(row.ids, row.places, strict=True)
        supposed = [
            place for each, place in pairs if each is None and not world.coverage.has_seen(place)
        ]
        if supposed and (closer := close_looks(world, supposed)):
            return NotReady(
                "three buoys in a row are seen, and there may be a fourth", closer, lines
            )
        ends = tuple(e.point for e in row.buoys(world)[::3] if e and needs_a_look(world, e))
        if ends and abs(_lead(row, world, settings)) < _SURE:
            return NotReady("a row of buoys is seen, but not its colours", (), lines, look_at=ends)
    row = row if _lead(row, world, settings) >= 0 else row.reversed()
    length, spacing = world.vehicle.length, row.spacing

    def along(spacings: float) -> Point:
        return world.area.nearest_inside(row.centre.to_world(spacings * spacing), 1.5 * length)

    radius = settings.circle_radius or usual_radius(world)
    sailing = (
        2 * settings.cone_spacings * spacing + math.tau * radius
    ) / world.vehicle.cruise_speed
    return Ready(
        points=situation.points,
        duration=50 + sailing,
        entry=along(-settings.listen_spacings),
        bindings={
            "gates": row,
            "lines": list(lines),
            "outside": along(-settings.listen_spacings),
            "inside": along(settings.listen_spacings),
            "far_inside": along(0.6 * settings.cone_spacings),
            "row_end": row.places[0],
            "cone_length": settings.cone_spacings * spacing,
            "circle_radius": radius,
            "room": length,
        },
        objects=tuple(each for each in row.ids if each is not None),
        reason=f"a row of {sum(each is not None for each in row.ids)} buoys at {row.centre.point}",
        keep_clear=lines,
    )


def _lead(row: GateLine, world: World, settings: EntranceGatesSettings) -> float:
    """Of this way in over the other. Red is to port, the totems beyond, and the launch is not."""
    cone, length = math.radians(settings.cone_deg), settings.cone_spacings * row.spacing

    def merit(way: GateLine) -> float:
        totems = sum(each.kind == "totem" for each in way.beyond(world, cone, length))
        launched_outside = way.centre.to_body(world.launch_point)[0] < 0
        return way.evidence(world) + _A_TOTEM_BEYOND * min(2, totems) + 0.1 * launched_outside

    return merit(row) - merit(row.reversed())


entrance_gates = Task(
    name="entrance_gates",
    tree=TREES / "robotx_2018/entrance_gates.xml",
    ready_check=row_seen,
    points=400.0,
    settings=EntranceGatesSettings,
    binds={"gates": GateLine, "lines": list}
    | dict.fromkeys(("outside", "inside", "far_inside", "row_end"), Point)
    | dict.fromkeys(("cone_length", "circle_radius", "room"), float),
    services=("color",),
    search_services=("color",),
    timeout=600.0,
)
