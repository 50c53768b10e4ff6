"""Locates a pinger in a known area, and names the colour of the buoy nearest to it."""

import math
from typing import Annotated

import shapely
from pydantic import Field

from pilothouse import NotReady, Point, Ready, Settings, Situation, Task
from pilothouse.competitions import TREES
from pilothouse.fields import Boundary, Positive

# What a guess at the colour, with no bearing to go by, is likely to earn.
_DEAF_SHARE = 0.05
# The place's share of the default points, and how far out the bearings leave it, in tolerances.
_PLACE_SHARE, _OWN_ERROR = 0.75, 0.25
# A plain GPS averages out over minutes. The task waits for this chance, for up to this long.
_GOOD_ENOUGH, _SECONDS_TO_AVERAGE = 0.97, 600.0


class PingerSearchSettings(Settings):
    area: Boundary
    frequency_khz: Positive = 30.0
    # How far out the reported position may be.
    tolerance: Positive = 2.0
    posts: Annotated[int, Field(ge=1, le=100)] = 6
    listen_seconds: Positive = 4.0
    # From the pinger to the boat as it listens. Left out, a hull length and 3 m.
    listening_range: Positive | None = None
    look_seconds: Positive = 4.0


def area_known(situation: Situation[PingerSearchSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    error = math.hypot(world.fix_error / settings.tolerance, _OWN_ERROR)
    chance = round(1 - math.exp(-1 / error**2), 3)
    if chance < _GOOD_ENOUGH and world.time < _SECONDS_TO_AVERAGE < situation.time_left:
        return NotReady(f"the boat's own place may be {world.fix_error:.1f} m out", waiting=True)

    water, length = shapely.Polygon(settings.area), world.vehicle.length
    edge = Point(*shapely.shortest_line(water, shapely.Point(world.motion.point)).coords[0])
    return Ready(
        points=situation.points * (_DEAF_SHARE if world.gear.hydrophones_down is None else 1.0),
        duration=40 + 1.5 * water.area**0.5 / world.vehicle.cruise_speed,
        entry=world.area.nearest_inside(edge, 2 * length),
        bindings={
            "area": list(map(Point._make, settings.area)),
            "estimate": Point(*water.centroid.coords[0]),
            "listening_range": settings.listening_range or length + 3,
            "room": length,
            "points": situation.points * (1 - _PLACE_SHARE * (1 - chance)),
        },
        reason=f"the area begins at {edge}",
    )


pinger_search = Task(
    name="pinger_search",
    tree=TREES / "robotx_2018/pinger_search.xml",
    ready_check=area_known,
    points=200.0,
    settings=PingerSearchSettings,
    binds={"estimate": Point, "listening_range": float, "room": float, "points": float},
    services=("color",),
    timeout=600.0,
)
