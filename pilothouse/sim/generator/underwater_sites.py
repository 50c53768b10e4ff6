"""The sites with something under the water. What the submarine sees does not scale."""

import math

from pilothouse.sim.generator.site import Site
from pilothouse.world.geometry import Point
from pilothouse.world.messages import SHAPES

_CENTRE = Point(0.0, 0.0)
_SEGMENT_STEP, _BREAK_STEP = 1.4, 2.8
_SURVEY_SIDES = (20.0, 10.0)


def _rectangle(long: float, wide: float) -> list[Point]:
    return [Point(a * long / 2, b * wide / 2) for a, b in ((-1, -1), (-1, 1), (1, 1), (1, -1))]


def ring_recovery(site: Site) -> None:
    chance = site.chance
    rings = [
        site.put(
            f"ring_{index + 1}",
            "ring",
            _CENTRE.moved(math.tau * index / 3, chance.uniform(0.8, 2.0)),
            depth=chance.uniform(1.2, 3.0),
        )
        for index in range(chance.randint(1, 3))
    ]
    site.clear_around(_CENTRE, site.length(10))
    site.task = {"buoy": site.moor("ring_buoy", "marker", "orange", _CENTRE), "rings": rings}


def pinger_search(site: Site) -> None:
    chance, side = site.chance, 36 * site.bulk
    places = site.scatter(
        5, 0.28 * side, lambda: Point(*(chance.uniform(-0.42, 0.42) * side for _ in "ne"))
    )
    for color, place in zip(("red", "green", "blue", "yellow", "white"), places, strict=True):
        site.moor(f"{color}_float", "ball", color, place)
    place = chance.choice(places).moved(
        chance.uniform(0, math.tau), chance.uniform(0, 1.5) * site.bulk
    )
    pinger = site.put(
        "pinger",
        "pinger",
        place,
        depth=chance.uniform(1.5, 4),
        frequency_khz=chance.randint(33, 40),
    )
    area = _rectangle(side, side)
    site.fairway += area
    site.reserved += places
    site.task = {"pinger": pinger, "area": area}


def underwater_survey(site: Site) -> None:
    chance, (long, wide) = site.chance, _SURVEY_SIDES
    # One end has two, or a line of three lone segments would show no usual step to judge by.
    ends = chance.choice(((1, 2), (2, 1), (2, 2)))
    counts = (ends[0], chance.randint(1, 5), ends[1])
    span = _SEGMENT_STEP * (sum(counts) - 3) + 2 * _BREAK_STEP
    place, heading = Point(-span / 2, chance.uniform(-1, 1)), site.angle(15)
    runs: list[list[str]] = []
    for run, count in enumerate(counts):
        runs.append([])
        for index in range(count):
            runs[-1].append(site.put(f"segment_{run + 1}_{index + 1}", "segment", place))
            heading = 0.6 * heading + site.angle(15) - 0.08 * place.east
            place = place.moved(heading, _SEGMENT_STEP if index < count - 1 else _BREAK_STEP)
    line = [Point(each["north"], each["east"]) for each in site.objects]
    place = line[0]
    while min(place.distance_to(each) for each in line) < 2.5:
        place = Point(chance.uniform(-0.45, 0.45) * long, chance.uniform(-0.45, 0.45) * wide)
    area = _rectangle(long, wide)
    site.fairway += area
    site.task = {
        "area": area,
        "seabed_shape": site.put("shape", "seabed_shape", place, shape=chance.choice(SHAPES)),
        "between_breaks": runs[1],
    }
