"""What a real venue has besides its own tasks: strays, a neighbour, a shore and a chase boat."""

import math
import random
from collections.abc import Sequence
from typing import Any

from pilothouse.sim.generator.site import Site
from pilothouse.world.geometry import Point, Pose, edges
from pilothouse.world.messages import COLORS, UNKNOWN

# Of every thirteen strays.
_STRAYS = {"ball": 4, "marker": 2, "totem": 2} | dict.fromkeys(
    ("post", "light_tower", "target", "vessel", "animal"), 1
)
_BULKY = ("light_tower", "target", "vessel")
# What is under the water, or sounds, belongs to a task and is not copied to the neighbour's.
_NOT_COPIED = ("pinger", "ring", "seabed_shape", "segment")
# Metres beyond the fence at which the neighbour's course, and the shore, begin.
_NEIGHBOUR_GAP, _SHORE_GAP = (4.0, 10.0), (5.0, 15.0)
_SHORE_STEP, _SHORE_DEPTH = 25.0, 30.0
CHASE_LENGTHS = 4.0


def stray(water: Site, bulk: float) -> dict[str, Any]:
    """The fields of one, but for its id and place."""
    (kind,) = water.chance.choices(list(_STRAYS), list(_STRAYS.values()))
    color = UNKNOWN if kind in _BULKY else water.chance.choice(COLORS)
    return {"kind": kind, "color": color, "radius": water.kinds[kind].radius * min(1.0, bulk)}


def fence_sides(fence: list[Point]) -> list[tuple[Pose, float]]:
    """The middle of each side of a convex fence, facing out, and the side's length."""
    sides = []
    for side in edges(fence):
        inward = max(side.centre.to_body(corner)[0] for corner in fence) > 1e-6
        sides.append((side.centre.point.facing(side.centre.heading + math.pi * inward), side.width))
    return sides


def neighbour_frames(
    sites: Sequence[Site], sides: Sequence[tuple[Pose, float]], chance: random.Random
) -> list[tuple[list[dict[str, Any]], Pose]]:
    """The objects of each site that finds room beside these sides, and where it lies."""
    placed, used = [], [chance.uniform(0, 0.2 * length) for _, length in sides]
    for site in chance.sample(sites, len(sites)):
        objects = [each for each in site.objects if each["kind"] not in _NOT_COPIED]
        if not objects:
            continue
        at, turn = chance.randrange(len(sides)), Pose(0.0, 0.0, chance.uniform(0, math.tau))
        places = [turn.to_world(*place) for each in objects for place in _extent(each)]
        (outs, alongs), (side, length) = zip(*places, strict=True), sides[at]
        if used[at] < length:
            out = chance.uniform(*_NEIGHBOUR_GAP) - min(outs)
            origin = side.to_world(out, used[at] - length / 2 - min(alongs))
            placed.append((objects, origin.facing(side.heading + turn.heading)))
            used[at] += max(alongs) - min(alongs) + 2 * site.room
    return placed


def _extent(fields: dict[str, Any]) -> list[Point]:
    place = Point(fields["north"], fields["east"])
    pose = place.facing(math.radians(fields.get("heading_deg", 0.0)))
    return [place, *(pose.to_world(*corner) for corner in fields.get("outline", ()))]


def shore_outline(length: float, chance: random.Random) -> list[Point]:
    """Forward and right of the middle of a side of the fence."""
    count = min(100, math.ceil(length / _SHORE_STEP))
    bank = [
        Point(chance.uniform(*_SHORE_GAP), length * (at / count - 0.5)) for at in range(count + 1)
    ]
    back = _SHORE_GAP[1] + _SHORE_DEPTH
    return [*bank, Point(back, length / 2), Point(back, -length / 2)]
