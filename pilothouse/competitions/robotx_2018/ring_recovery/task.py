"""Sends the submarine down for a ring that hangs near a buoy."""

import math

from pilothouse import UNKNOWN, MappedObject, NotReady, Point, Ready, Settings, Situation, Task
from pilothouse.competitions import TREES
from pilothouse.competitions.common.submarine import NO_SUBMARINE
from pilothouse.fields import Color, KindName, Positive
from pilothouse.skills import candidates, needs_a_look

_CAMERA_LOST = 5.0


class RingRecoverySettings(Settings):
    buoy_kind: KindName = "marker"
    buoy_color: Color = "orange"
    # From the buoy to the middle of the boat. Left out, a hull length and 2 m.
    station_distance: Positive | None = None
    search_radius: Positive = 3.0
    depth: Positive = 2.0
    dive_seconds: Positive = 120.0


def ring_buoy_seen(situation: Situation[RingRecoverySettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    if world.gear.submarine is None:
        return NO_SUBMARINE
    likely = candidates(situation, settings.buoy_kind, settings.buoy_color)
    buoys = [each for each, _ in likely]
    free = [
        each for each in world.find_on_course(settings.buoy_kind) if each.id not in situation.taken
    ]
    colorless = [each for each in free if each.color == UNKNOWN]
    if buoys and buoys[0] in colorless and world.silence("camera") > _CAMERA_LOST:
        # With no colour to go by, it is the one that stands furthest from the others.
        buoys = [
            max(
                colorless,
                key=lambda each: _loneliness(each, world.find_on_course(settings.buoy_kind)),
            )
        ]
    if not buoys:
        closer = tuple(each.point for each in colorless if needs_a_look(world, each))
        return NotReady(f"no {settings.buoy_color} {settings.buoy_kind} seen", look_at=closer)

    place, length = buoys[0].point, world.vehicle.length
    near_side = place.bearing_to(world.motion.point)
    distance = settings.station_distance or length + 2
    station = world.area.nearest_inside(place.moved(near_side, distance), length)
    # A star, so that the camera looks across the buoy from every side.
    star = [
        place.moved(near_side + 0.8 * math.pi * leg, settings.search_radius) for leg in range(6)
    ]
    return Ready(
        points=situation.points * likely[0][1],
        duration=60.0,
        entry=station,
        bindings={"buoy": buoys[0], "station": station, "room": length, "route": star},
        objects=(buoys[0].id,),
        reason=f"a ring buoy at {place}",
    )


def _loneliness(buoy: MappedObject, all_buoys: list[MappedObject]) -> float:
    gaps = (buoy.point.distance_to(each.point) for each in all_buoys if each.id != buoy.id)
    return min(gaps, default=math.inf)


ring_recovery = Task(
    name="ring_recovery",
    tree=TREES / "robotx_2018/ring_recovery.xml",
    ready_check=ring_buoy_seen,
    points=300.0,
    settings=RingRecoverySettings,
    binds={"buoy": MappedObject, "station": Point, "room": float, "route": list},
    services=("color",),
    search_services=("color",),
    timeout=400.0,
)
