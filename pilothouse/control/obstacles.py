"""Everything that a path must keep off, as capsules that remember their names."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely

from pilothouse.control.clearance import gap_to
from pilothouse.world.area import Zone
from pilothouse.world.beliefs import SURELY_THERE, MappedObject, World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point, edges

Capsule: TypeAlias = tuple[float, float, float, float, float]

# What blocks the way may be spray, or may move on.
_USUAL_WAIT, _WAIT_FOR_A_GHOST = 3.0, 14.0


class Obstacles(NamedTuple):
    capsules: Floats
    owners: Sequence[MappedObject | str]

    def nearest_name(self, point: Point) -> str:
        gaps = [gap_to(self.capsules, row, *point) for row in range(len(self.owners))]
        owner = self.owners[int(np.argmin(gaps))]
        return owner if isinstance(owner, str) else f"{owner.kind} {owner.id}"


def as_capsule(line: Line, radius: float = 0.0) -> Capsule:
    return (*line.port, *line.starboard, radius)


def boundaries(world: World) -> list[tuple[Capsule, str]]:
    """The fence and zones, but for any that the boat is on the wrong side of and must escape."""
    here, area = world.motion.point, world.area
    limits = []
    if area.inside_fence(here):
        limits += [(as_capsule(edge, area.doubt), "the fence") for edge in edges(area.fence)]
    for zone in area.zones:
        if not zone.contains(here):
            limits += [
                (as_capsule(edge, zone.radius), _zone_name(zone)) for edge in edges(zone.corners)
            ]
    return limits


def walls(world: World) -> list[tuple[Capsule, str]]:
    return [
        (as_capsule(edge), f"structure {structure.id}")
        for structure in world.structures
        for edge in edges(structure.outline)
    ]


def fixed_obstacles(world: World, lines: Iterable[Line] = ()) -> Obstacles:
    """Moving objects are left to the reactive layer, as they will not be there for long."""
    named: list[tuple[Capsule, MappedObject | str]] = [*boundaries(world), *walls(world)]
    named += [(as_capsule(line), "a line to keep clear of") for line in lines]
    named += [
        ((found.north, found.east, found.north, found.east, found.radius), found)
        for found in world.objects.values()
        if not found.moving
    ]
    capsules = np.array([capsule for capsule, _ in named], dtype=np.float64).reshape(-1, 5)
    return Obstacles(capsules, [owner for _, owner in named])


def seconds_to_give_up(world: World) -> float:
    """How long to wait when the way is blocked. What has only just appeared may soon be gone."""
    doubtful = (each for each in world.objects.values() if each.confidence < SURELY_THERE)
    fresh = any(world.time - each.last_seen < _USUAL_WAIT for each in doubtful)
    return _WAIT_FOR_A_GHOST if fresh else _USUAL_WAIT


def why_forbidden(world: World, point: Point) -> str | None:
    if not world.area.inside_fence(point):
        return "outside the fence"
    for structure in world.structures:
        if shapely.contains_xy(shapely.polygons(structure.outline), *point):
            return f"on structure {structure.id}"
    inside = (zone for zone in world.area.zones if zone.contains(point))
    return next((f"inside {_zone_name(zone)}" for zone in inside), None)


def _zone_name(zone: Zone) -> str:
    return f"keep-out zone '{zone.name}'"
