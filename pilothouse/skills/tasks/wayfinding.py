"""Visits given poses, in whichever order is shortest or in the order given."""

from itertools import pairwise, permutations
from typing import Annotated

from pydantic import Field

from pilothouse.executive.task import Ready, Situation, Task
from pilothouse.skills.tasks import TREES
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.schema import NonNegative, Place, Settings

_MOST_TO_TRY_EVERY_ORDER = 6


class WayfindingSettings(Settings):
    waypoints: Annotated[tuple[Place, ...], Field(min_length=1, max_length=500)]
    settle_seconds: NonNegative = 5.0
    in_order: bool = False


def waypoints_known(situation: Situation[WayfindingSettings]) -> Ready:
    world, settings = situation.world, situation.settings
    poses = [place.pose for place in settings.waypoints]
    route = poses if settings.in_order else shortest_route(world.motion.point, poses)
    seconds = route_length(world.motion.point, route) / world.vehicle.cruise_speed
    seconds += len(route) * (10 + settings.settle_seconds)
    # Every waypoint reached helps, so it is worth starting even if there is no time for all.
    share = min(1.0, max(0.0, situation.time_left) / seconds)
    return Ready(
        points=share * situation.points,
        duration=share * seconds,
        bindings={"route": route},
        reason=f"{len(route)} waypoints",
    )


def shortest_route(start: Point, poses: list[Pose]) -> list[Pose]:
    if len(poses) <= _MOST_TO_TRY_EVERY_ORDER:
        return min(map(list, permutations(poses)), key=lambda route: route_length(start, route))
    nearest = min(poses, key=lambda pose: start.distance_to(pose.point))
    poses.remove(nearest)
    return [nearest, *shortest_route(nearest.point, poses)]


def route_length(start: Point, route: list[Pose]) -> float:
    return sum(a.distance_to(b) for a, b in pairwise([start, *(pose.point for pose in route)]))


wayfinding = Task(
    name="wayfinding",
    tree=TREES / "wayfinding.xml",
    ready_check=waypoints_known,
    settings=WayfindingSettings,
    binds={"route": list},
    timeout=1800.0,
)
