"""Scatters the tasks' sites, stray buoys and the start over fenced water."""

import math
import random
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

import shapely
from shapely.geometry.base import BaseGeometry

from pilothouse.sim.course import Course, Parts
from pilothouse.sim.generator import look_alikes
from pilothouse.sim.generator.competition import Competition
from pilothouse.sim.generator.site import Layout, Site
from pilothouse.world.errors import PLUGIN_ERRORS, InputError, blame, suggest
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.schema import validate
from pilothouse.world.yamlfile import Document, KeyPath

# Gaps in the venue are in units: metres for a boat of this length, and in proportion for others.
_REFERENCE_LENGTH = 4.9
_BALL_RADII = (0.215, 0.25, 0.345, 0.495)
_UNITS_OF_ROOM = 7.0
_SQUARE_UNITS_A_STRAY_BUOY = 2500.0
_SECONDS_TO_SEARCH = 600.0
_MOST_TRIES = 10_000
# At a real venue, in metres and seconds whatever the boat.
_NEAREST_FENCE, _REAL_TIME_LIMIT, _CHASE_SPEED = 5.0, 1800.0, 2.0
_UNMOVED = Pose(0.0, 0.0, 0.0)


class LayoutParts(Parts, Protocol):
    @property
    def layouts(self) -> Mapping[str, Layout]: ...

    def fault_in(self, part: object, cause: str) -> InputError:
        """An error on the line where a plugin declares that part."""


def generate_course(
    seed: int,
    hull_length: float,
    tasks: Mapping[str, str],
    competition: Competition,
    parts: LayoutParts,
    *,
    real_venue: bool = False,
) -> Course:
    """`tasks` gives the task for each name, as one task may be used twice.

    A real venue has the same sites, with a nearer fence, less time and look-alikes.
    """
    for task in (each for each in tasks.values() if each not in parts.layouts):
        hint = suggest(task, parts.layouts)
        if task in parts.course_tasks:
            hint = f", as it has no layout; choose from {', '.join(parts.layouts)}"
        raise InputError(f"--tasks: cannot lay out '{task}'{hint}")
    chance, unit = random.Random(f"{seed}/course"), hull_length / _REFERENCE_LENGTH
    draw, shared = competition.draw, {}
    if draw:
        shared = _call(parts, competition, competition.name, draw, chance, list(tasks.values()))
    water, sites, entries = Site(chance, hull_length, parts.kinds, shared, 0.0), [], []
    for name, task in tasks.items():
        own, layout = random.Random(f"{seed}/{name}"), parts.layouts[task]
        sites.append(
            Site(own, hull_length, parts.kinds, shared, _UNITS_OF_ROOM * unit, _ids=water._ids)
        )
        fields = _call(parts, layout, f"the layout of {task}", layout.lay_out, sites[-1])
        entries.append({"task": task, "name": None if name == task else name, **fields})
    frames, grounds = _place(sites, unit, chance)
    # Which part wrote each object and each task, so that an error can name it.
    authors: list[object] = [competition, *(parts.layouts[task] for task in tasks.values())]
    written: dict[KeyPath, int] = {(): 0}
    for index, (site, frame) in enumerate(zip(sites, frames, strict=True)):
        for each in _moved(site.objects, frame):
            written["objects", len(water.objects)] = index + 1
            water.objects.append(each)
        water.reserve(*(frame.to_world(*place) for place in site._reserved))
        entries[index], written["tasks", index] = _moved(entries[index], frame), index + 1
    fence = _fence(grounds, unit, _NEAREST_FENCE / unit if real_venue else 20.0, chance)
    _add_strays(water, fence, competition.strays, real_venue)
    rim = max(12.0, real_venue * _NEAREST_FENCE / unit)
    start = _open_water(water, fence, room=12.0, off_the_fence=rim)
    from_start = Pose(-start.north, -start.east, 0.0)
    seconds = _SECONDS_TO_SEARCH + sum(site.seconds for site in sites)
    if real_venue:
        seconds = _REAL_TIME_LIMIT
        _add_surroundings(water, fence, start, _neighbours(seed, water, tasks, parts))
    fields = {
        "origin": dict(zip(("lat", "lon"), competition.origin, strict=True)),
        "start": {"north": 0, "east": 0, "heading_deg": chance.randrange(360)},
        "fence": _moved(fence, from_start),
        "time_limit": competition.time_limit or seconds,
        "contact_penalty": competition.contact_penalty,
        "wind": {
            "speed": round(chance.uniform(0, competition.most_wind), 1),
            "from_deg": chance.randrange(360),
        },
        "current": {
            "speed": round(chance.uniform(0, competition.most_current), 2),
            "toward_deg": chance.randrange(360),
        },
        "sun_deg": chance.randrange(360),
        "objects": _moved(water.objects, from_start),
        "tasks": _moved(entries, from_start),
    }
    source = Document("", fields, written)
    try:
        return validate(Course, source, fields, context=parts)
    except InputError as error:
        if error.file != source.file:
            raise
        cause = f"the course of seed {seed} is not valid: {error.cause}"
        raise parts.fault_in(authors[error.line or 0], cause) from None


def site_alone(seed: int, hull_length: float, task: str, parts: LayoutParts) -> dict[str, Any]:
    """The `objects` and `tasks` of a course that is one site, not moved and not turned."""
    if task not in parts.layouts:
        raise InputError(f"the task '{task}' has no layout{suggest(task, parts.layouts)}")
    site = Site(random.Random(f"{seed}/{task}"), hull_length, parts.kinds, {}, 0.0)
    layout = parts.layouts[task]
    fields = _call(parts, layout, f"the layout of {task}", layout.lay_out, site)
    return {
        "objects": _moved(site.objects, _UNMOVED),
        "tasks": _moved([{"task": task, **fields}], _UNMOVED),
    }


def _call(
    parts: LayoutParts, part: object, what: str, function: Callable[..., Any], *arguments: Any
) -> dict[str, Any]:
    try:
        fields = function(*arguments)
    except PLUGIN_ERRORS as error:
        fault = blame(error, what)
        raise fault if fault.file else parts.fault_in(part, fault.cause) from None
    if not isinstance(fields, Mapping | None):
        raise parts.fault_in(part, f"{what} must return a dict of fields, not {fields!r}")
    return dict(fields or {})


def _place(
    sites: list[Site], unit: float, chance: random.Random
) -> tuple[list[Pose], list[BaseGeometry]]:
    """Puts each site near the others, but clear of them, starting from any one."""
    frames: dict[int, Pose] = {}
    grounds: list[BaseGeometry] = []
    rooms: list[float] = []
    for index in chance.sample(range(len(sites)), len(sites)):
        site, spread = sites[index], 0.0
        places = [*site._extent, *((each["north"], each["east"]) for each in site.objects)]
        edge = shapely.get_coordinates(shapely.MultiPoint(places or [(0, 0)]).convex_hull).tolist()
        while index not in frames:
            origin = Point(0.0, 0.0).moved(chance.uniform(0, math.tau), spread)
            frame = origin.facing(chance.uniform(0, math.tau))
            ground = shapely.MultiPoint([frame.to_world(*place) for place in edge]).convex_hull
            gaps = zip(grounds, rooms, strict=True)
            if all(ground.distance(other) > site.room + room for other, room in gaps):
                frames[index] = frame
            spread += unit
        grounds.append(ground)
        rooms.append(site.room)
    return [frames[index] for index in range(len(sites))], grounds


def _fence(
    grounds: list[BaseGeometry], unit: float, least: float, chance: random.Random
) -> list[Point]:
    """A course of few tasks has more empty water round them, so that they too must be sought."""
    most = max(least, 20 + 55 / len(grounds))
    south, west, north, east = shapely.union_all(grounds).bounds
    south, west = (edge - unit * chance.uniform(least, most) for edge in (south, west))
    north, east = (edge + unit * chance.uniform(least, most) for edge in (north, east))
    return [Point(south, west), Point(south, east), Point(north, east), Point(north, west)]


def _scales(boat_length: float) -> tuple[float, float]:
    """The size of a unit; and the same for buoys and docks, which shrink less than their boats."""
    unit = boat_length / _REFERENCE_LENGTH
    return unit, max(unit, unit**0.5)


def _add_strays(
    water: Site, fence: list[Point], colors: Sequence[str], of_every_kind: bool
) -> None:
    chance, (unit, bulk) = water.chance, _scales(water.boat_length)
    count = shapely.Polygon(fence).area / unit**2 / _SQUARE_UNITS_A_STRAY_BUOY
    for index in range(round(count) if colors else 0):
        color, place = chance.choice(colors), _open_water(water, fence, 8.0, 3.0)
        radius, drift = chance.choice(_BALL_RADII) * min(1.0, bulk), unit * chance.uniform(0, 0.5)
        fields: dict[str, Any] = {"kind": "ball", "color": color, "radius": radius, "drift": drift}
        fields |= look_alikes.stray(water, bulk) if of_every_kind else {}
        water.put(f"stray_{index}", fields.pop("kind"), place, **fields)


def _neighbours(seed: int, water: Site, tasks: Mapping[str, str], parts: LayoutParts) -> list[Site]:
    """The same tasks, laid out afresh for the course next door."""
    sites, room = [], _UNITS_OF_ROOM * _scales(water.boat_length)[0]
    for name, task in tasks.items():
        own, layout = random.Random(f"{seed}/neighbour/{name}"), parts.layouts[task]
        sites.append(Site(own, water.boat_length, water.kinds, water.shared, room))
        _call(parts, layout, f"the layout of {task}", layout.lay_out, sites[-1])
    return sites


def _add_surroundings(water: Site, fence: list[Point], start: Point, others: list[Site]) -> None:
    """A shore on one side, the neighbour's course on two, and a chase boat."""
    chance, (_, bulk) = water.chance, _scales(water.boat_length)
    sides = look_alikes.fence_sides(fence)
    first = chance.randrange(len(sides))
    (shore, length), *rest = sides[first:] + sides[:first]
    water.put("shore", "dock", shore, outline=look_alikes.shore_outline(length, chance))
    for objects, frame in look_alikes.neighbour_frames(others, rest[:2], chance):
        for fields in _moved(objects, frame):
            place = Point(fields.pop("north"), fields.pop("east"))
            water.put(f"neighbour_{fields.pop('id')}", fields.pop("kind"), place, **fields)
    radius = water.kinds["vessel"].radius * min(1.0, bulk)
    distance = look_alikes.CHASE_LENGTHS * water.boat_length + 2 * radius
    taken = [Point(each["north"], each["east"]) for each in water.objects]
    places = [start.moved(math.tau * part / 12, distance) for part in range(12)]
    place = max(places, key=lambda each: min(map(each.distance_to, taken)))
    water.put("chase_boat", "vessel", place, radius=radius, follows=distance, speed=_CHASE_SPEED)


def _open_water(water: Site, fence: list[Point], room: float, off_the_fence: float) -> Point:
    unit, bulk = _scales(water.boat_length)
    taken = [*water._reserved, *(Point(each["north"], each["east"]) for each in water.objects)]
    room, rim = room * unit + 2 * bulk, off_the_fence * unit
    for _ in range(_MOST_TRIES):
        edges = zip(fence[0], fence[2], strict=True)
        place = Point(*(water.chance.uniform(low + rim, high - rim) for low, high in edges))
        if all(place.distance_to(other) > room for other in taken):
            return place
    raise InputError("the layouts leave no open water for the boat to start in")


def _moved(value: Any, frame: Pose) -> Any:
    """Fields of a course file, with every place in them taken out of `frame`, and rounded."""
    if isinstance(value, Point):
        return Point(*(round(each, 3) for each in frame.to_world(*value)))
    if isinstance(value, Pose):
        value = value.point._asdict() | {"heading_deg": math.degrees(value.heading)}
    if isinstance(value, list | tuple):
        return [_moved(each, frame) for each in value]
    if not isinstance(value, dict):
        return round(value, 3) if isinstance(value, float) else value
    fields = {
        # A dock's outline goes with the dock.
        name: _moved(each, _UNMOVED if name == "outline" else frame)
        for name, each in value.items()
    }
    if "north" in value and "east" in value:
        fields |= _moved(Point(value["north"], value["east"]), frame)._asdict()
    if "heading_deg" in value:
        fields["heading_deg"] = round(value["heading_deg"] + math.degrees(frame.heading), 2) % 360
    return fields
