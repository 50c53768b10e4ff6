"""Keeps a short list of what the boat could reach in the next few seconds."""

import math
from collections.abc import Set
from typing import NamedTuple

import numpy as np

from pilothouse.control import votes
from pilothouse.control.clearance import gather_near
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import boundaries, walls
from pilothouse.world.area import Area
from pilothouse.world.beliefs import World
from pilothouse.world.compiled import Floats

# A mover's hull is taken to cover everywhere that it has been in this long.
_RECENT_SECONDS = 1.0
_SURVEY_SECONDS = 1.0


class Hazards(NamedTuple):
    """Rows as the votes read them. Those of `mapped` are not mere glimpses."""

    rows: Floats
    mapped: Floats


class HazardWatch:
    """The whole map is gone through once a second, and whenever it gains or loses anything."""

    def __init__(self) -> None:
        self._area: Area | None = None
        self._ids: Set[int] = frozenset()
        self._walls_until = self._objects_until = -math.inf
        self._walls: list[float] = []
        self._watched: list[int] = []

    def near(self, world: World, limits: Limits) -> Hazards:
        north, east = world.motion.point
        speed = max(limits.cruise_speed, world.motion.speed)
        reach = 1.2 * speed * limits.seconds_to_react + limits.length
        self._survey(world, reach + speed * _SURVEY_SECONDS)
        cells, counts = list(self._walls), []
        for group in (map(world.objects.__getitem__, self._watched), world.glimpses):
            for found in group:
                x, y, dx, dy = found.north, found.east, found.velocity_north, found.velocity_east
                if dx or dy or math.hypot(x - north, y - east) - found.radius < reach:
                    wake = (x - dx * _RECENT_SECONDS, y - dy * _RECENT_SECONDS)
                    cells += (x, y, *wake, found.radius, dx, dy, votes.AVOID)
            counts.append(len(cells) // votes.COLUMNS)
        rows = np.array(cells, dtype=np.float64).reshape(-1, votes.COLUMNS)
        return Hazards(rows, rows[: counts[0]])

    def _survey(self, world: World, reach: float) -> None:
        north, east = world.motion.point
        if self._area is not world.area or world.time >= self._walls_until:
            self._area, self._walls_until, self._walls = (
                world.area,
                world.time + _SURVEY_SECONDS,
                [],
            )
            for named, concern in ((boundaries(world), votes.FENCE), (walls(world), votes.AVOID)):
                every = np.array([capsule for capsule, _ in named], dtype=float).reshape(-1, 5)
                for capsule in gather_near(every, north, east, reach, every.copy()).tolist():
                    self._walls += (*capsule, 0.0, 0.0, concern)
        if world.time >= self._objects_until or world.objects.keys() != self._ids:
            self._objects_until, self._ids = world.time + _SURVEY_SECONDS, world.objects.keys()
            self._watched = [
                key
                for key, each in world.objects.items()
                if math.hypot(each.north - north, each.east - east) - each.radius < reach
                or each.moving
            ]
