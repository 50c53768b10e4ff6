"""Scatters the tasks' sites, clutter and the start over fenced water."""

import math
import random
from collections.abc import Callable, Sequence
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from pilothouse.sim.course import Course
from pilothouse.sim.generator import gate_sites, sign_sites, underwater_sites
from pilothouse.sim.generator.site import Site
from pilothouse.world.errors import InputError, suggest
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import LIGHT_COLORS

_FINAL = (
    gate_sites.navigation_gates,
    sign_sites.scan_the_code,
    gate_sites.entrance_gates,
    gate_sites.obstacle_field,
    sign_sites.docking,
    sign_sites.detect_and_deliver,
    underwater_sites.ring_recovery,
    underwater_sites.pinger_search,
    underwater_sites.underwater_survey,
)
SITES: dict[str, Callable[[Site], None]] = {
    each.__name__: each for each in (*_FINAL, gate_sites.follow_path)
}
DEFAULT_TASKS = tuple(each.__name__ for each in _FINAL)
_REFERENCE_LENGTH = 4.9
_HONOLULU = {"lat": 21.30996, "lon": -157.8901}
_SQUARE_UNITS_A_STRAY_BUOY = 2500.0
_SECONDS_TO_SEARCH = 600.0


def generate_course(seed: int, hull_length: float, tasks: Sequence[str] = DEFAULT_TASKS) -> Course:
    for task in tasks:
        if task not in SITES:
            raise InputError(f"--tasks: cannot lay out '{task}'{suggest(task, SITES)}")
    chance = random.Random(f"{seed}/course")
    water = Site(chance, hull_length / _REFERENCE_LENGTH)
    palette = LIGHT_COLORS if water.happens(0.25) else water.palette
    code = _code(palette, chance) if "scan_the_code" in tasks else None
    sites = {
        task: Site(random.Random(f"{seed}/{task}"), water.unit, palette, code) for task in tasks
    }
    for task, site in sites.items():
        SITES[task](site)
    frames, grounds = _place(list(sites.values()), chance)
    entries = []
    for (task, site), frame in zip(sites.items(), frames, strict=True):
        water.objects += _moved(site.objects, frame)
        water.reserved += [frame.to_world(*place) for place in site.reserved]
        entries.append({"task": task} | _moved(site.task, frame))
    fence = _fence(water, grounds)
    _add_strays(water, fence)
    start = _open_water(water, fence, room=12.0, off_the_fence=12.0)
    from_start = Pose(-start.north, -start.east, 0.0)
    fields = {
        "origin": _HONOLULU,
        "start": {"north": 0, "east": 0, "heading_deg": chance.randrange(360)},
        "fence": _moved(fence, from_start),
        "time_limit": _SECONDS_TO_SEARCH + sum(site.seconds for site in sites.values()),
        "wind": {"speed": round(chance.uniform(0, 7), 1), "from_deg": chance.randrange(360)},
        "current": {"speed": round(chance.uniform(0, 0.3), 2), "toward_deg": chance.randrange(360)},
        "sun_deg": chance.randrange(360),
        "objects": _moved(water.objects, from_start),
        "tasks": _moved(entries, from_start),
    }
    return Course.model_validate(fields)


def _code(palette: Sequence[str], chance: random.Random) -> tuple[str, ...]:
    code = [chance.choice(palette)]
    while len(code) < 3:
        code.append(chance.choice([color for color in palette if color != code[-1]]))
    return tuple(code)


def _place(sites: list[Site], chance: random.Random) -> tuple[list[Pose], list[BaseGeometry]]:
    """Puts each site near the others, but clear of them, starting from any one."""
    frames: dict[int, Pose] = {}
    grounds: list[BaseGeometry] = []
    berths: list[float] = []
    for index in chance.sample(range(len(sites)), len(sites)):
        site, spread = sites[index], 0.0
        places = [*site.fairway, *((each["north"], each["east"]) for each in site.objects)]
        edge = shapely.get_coordinates(shapely.MultiPoint(places).convex_hull).tolist()
        while index not in frames:
            origin = Point(0.0, 0.0).moved(chance.uniform(0, math.tau), spread)
            frame = origin.facing(chance.uniform(0, math.tau))
            ground = shapely.Polygon([frame.to_world(*place) for place in edge])
            gaps = zip(grounds, berths, strict=True)
            if all(
                ground.distance(other) > site.length(site.berth + berth) for other, berth in gaps
            ):
                frames[index] = frame
            spread += site.length(1.0)
        grounds.append(ground)
        berths.append(site.berth)
    return [frames[index] for index in range(len(sites))], grounds


def _fence(water: Site, grounds: list[BaseGeometry]) -> list[Point]:
    """A course of few tasks has more empty water round them, so that they too must be sought."""
    most = 20 + 55 / len(grounds)
    south, west, north, east = shapely.union_all(grounds).bounds
    south, west = (edge - water.length(20, most) for edge in (south, west))
    north, east = (edge + water.length(20, most) for edge in (north, east))
    return [Point(south, west), Point(south, east), Point(north, east), Point(north, west)]


def _add_strays(water: Site, fence: list[Point]) -> None:
    count = shapely.Polygon(fence).area / water.unit**2 / _SQUARE_UNITS_A_STRAY_BUOY
    for index in range(round(count)):
        color = water.chance.choice(("black", "black", "orange", "white"))
        water.moor(f"stray_{index}", "ball", color, _open_water(water, fence, 8.0, 3.0))


def _open_water(water: Site, fence: list[Point], room: float, off_the_fence: float) -> Point:
    taken = [*water.reserved, *(Point(each["north"], each["east"]) for each in water.objects)]
    room, rim = room * water.unit + 2 * water.bulk, off_the_fence * water.unit
    while True:
        edges = zip(fence[0], fence[2], strict=True)
        place = Point(*(water.chance.uniform(low + rim, high - rim) for low, high in edges))
        if all(place.distance_to(other) > room for other in taken):
            return place


def _moved(value: Any, frame: Pose) -> Any:
    """Fields of a course file, with every place in them taken out of `frame`, and rounded."""
    if isinstance(value, Point):
        return Point(*(round(each, 3) for each in frame.to_world(*value)))
    if isinstance(value, list):
        return [_moved(each, frame) for each in value]
    if not isinstance(value, dict):
        return round(value, 3) if isinstance(value, float) else value
    fields = {
        # A dock's outline goes with the dock.
        name: _moved(each, Pose(0.0, 0.0, 0.0) if name == "outline" else frame)
        for name, each in value.items()
    }
    if "north" in value:
        fields |= _moved(Point(value["north"], value["east"]), frame)._asdict()
    if "heading_deg" in value:
        fields["heading_deg"] = round(value["heading_deg"] + math.degrees(frame.heading), 2) % 360
    return fields
