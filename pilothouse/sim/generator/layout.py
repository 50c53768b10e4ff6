"""Scatters the tasks' sites, clutter and the start over fenced water."""

import math
import random
from collections.abc import Sequence
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from pilothouse.sim.course import Course
from pilothouse.sim.elements import USUAL_RADIUS
from pilothouse.sim.generator.sites import SITES, Site
from pilothouse.world.errors import InputError, suggest
from pilothouse.world.geometry import Point, Pose

DEFAULT_TASKS = ("navigation_gates",)
_REFERENCE_LENGTH = 4.9
_HONOLULU = {"lat": 21.30996, "lon": -157.8901}
_BETWEEN_SITES = 40.0
_SQUARE_METRES_A_STRAY_BUOY = 2500.0


def generate_course(seed: int, hull_length: float, tasks: Sequence[str] = DEFAULT_TASKS) -> Course:
    for task in tasks:
        if task not in SITES:
            raise InputError(f"--tasks: cannot lay out '{task}'{suggest(task, SITES)}")
    chance = random.Random(f"{seed}/course")
    sites = [SITES[task](chance) for task in dict.fromkeys(tasks)]
    frames, grounds = _place(sites, chance)
    objects = [
        (name, kind, color, frame.to_world(*place))
        for site, frame in zip(sites, frames, strict=True)
        for name, kind, color, place in site.objects
    ]
    south, west, north, east = shapely.union_all(grounds).bounds
    south, west = (edge - chance.uniform(25, 75) for edge in (south, west))
    north, east = (edge + chance.uniform(25, 75) for edge in (north, east))

    def open_water(room: float, off_the_fence: float) -> Point:
        while True:
            place = Point(
                chance.uniform(south + off_the_fence, north - off_the_fence),
                chance.uniform(west + off_the_fence, east - off_the_fence),
            )
            if all(place.distance_to(other) > room for *_, other in objects):
                return place

    for index in range(round((north - south) * (east - west) / _SQUARE_METRES_A_STRAY_BUOY)):
        color = chance.choice(("black", "black", "orange", "white"))
        objects.append((f"stray_{index}", "ball", color, open_water(8.0, 3.0)))
    start = open_water(12.0, 12.0)
    scale = hull_length / _REFERENCE_LENGTH

    def scaled(place: Point) -> tuple[float, float]:
        north, east = (round(scale * (a - b), 2) for a, b in zip(place, start, strict=True))
        return north, east

    corners = [(south, west), (south, east), (north, east), (north, west)]
    fields = {
        "origin": _HONOLULU,
        "start": {"north": 0, "east": 0, "heading_deg": chance.randrange(360)},
        "fence": [scaled(Point(*corner)) for corner in corners],
        "time_limit": 300 + 600 * len(sites),
        "wind": {"speed": round(chance.uniform(0, 7), 1), "from_deg": chance.randrange(360)},
        "current": {"speed": round(chance.uniform(0, 0.3), 2), "toward_deg": chance.randrange(360)},
        "objects": [_element(*each[:3], scaled(each[3]), scale, chance) for each in objects],
        "tasks": [site.task | {"settings": _scaled_sizes(site, scale)} for site in sites],
    }
    return Course.model_validate(fields)


def _scaled_sizes(site: Site, scale: float) -> dict[str, float]:
    return {name: round(size * scale, 2) for name, size in site.published_sizes.items()}


def _place(sites: list[Site], chance: random.Random) -> tuple[list[Pose], list[BaseGeometry]]:
    """Puts each site near the others, but clear of them."""
    frames: list[Pose] = []
    grounds: list[BaseGeometry] = []
    for site in sites:
        spread = 0.0
        while True:
            origin = Point(0.0, 0.0).moved(chance.uniform(0, math.tau), spread)
            frame = origin.facing(chance.uniform(0, math.tau))
            places = [*site.fairway, *(place for *_, place in site.objects)]
            ground = shapely.MultiPoint([frame.to_world(*place) for place in places]).convex_hull
            if all(ground.distance(other) > _BETWEEN_SITES for other in grounds):
                break
            spread += 3.0
        frames.append(frame)
        grounds.append(ground)
    return frames, grounds


def _element(
    name: str,
    kind: str,
    color: str,
    place: tuple[float, float],
    scale: float,
    chance: random.Random,
) -> dict[str, Any]:
    radius = chance.choice((0.215, 0.25, 0.345, 0.495)) if kind == "ball" else USUAL_RADIUS[kind]
    return {
        "id": name,
        "kind": kind,
        "color": color,
        "north": place[0],
        "east": place[1],
        # Buoys shrink less than the boats that they are laid for.
        "radius": round(radius * min(1.0, scale**0.5), 3),
        "drift": round(chance.uniform(0, 0.5) * scale, 2),
    }
