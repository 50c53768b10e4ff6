"""What a task has already been to look at, so that it does not go back for nothing."""

import math
from collections.abc import Mapping
from typing import Any

from pilothouse.executive.context import TaskContext
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point

_SAME_PLACE = 1.5
_SAME_SIDE = math.cos(math.radians(40))


def note_look(task: TaskContext, target: Point, bearing: float | None) -> None:
    task.remember("looks", [*task.notes.get("looks", []), (target, bearing)])


def has_looked(notes: Mapping[str, Any], target: Point, bearing: float | None = None) -> bool:
    return any(
        target.distance_to(place) < _SAME_PLACE and same_side(bearing, side)
        for place, side in notes.get("looks", [])
    )


def same_side(one: float | None, other: float | None) -> bool:
    return one is None or other is None or math.cos(one - other) > _SAME_SIDE


def close_looks(world: World, places: list[Point]) -> tuple[Point, ...]:
    """Where to go to see colours at these places, but for those already seen from close by."""
    reach = min(world.coverage.reach, 3.6 * world.sight.close)
    close_by = world.coverage._replace(reach=reach / 3)
    # From the launch, which does not move, so that the answer does not either.
    home = world.launch_point
    return tuple(
        place.moved(place.bearing_to(home), reach / 6)
        for place in places
        if not close_by.has_seen(place)
    )
