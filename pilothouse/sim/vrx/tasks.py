"""Reads a VRX scoring plugin as a task of a course file."""

import math
from collections.abc import Callable
from typing import Any

from pilothouse.sim.vrx.objects import Objects
from pilothouse.sim.vrx.sdf import Tag
from pilothouse.world.geodesy import Origin


def compass_degrees(yaw: float) -> float:
    """Gazebo's yaw is anticlockwise from east."""
    return (90 - math.degrees(yaw)) % 360


def _follow_path(plugin: Tag, objects: Objects, origin: Origin) -> dict[str, Any]:
    # VRX names the sides as seen from beyond the gate: `left_marker` ends up to starboard.
    sides = ("right_marker", "left_marker")
    scope = plugin.text("course_name")
    return {
        "task": "follow_path",
        "gates": [
            [objects.id_of(gate.one(side), scope) for side in sides]
            for gate in plugin.one("gates").all("gate")
        ],
        "points_per_gate": plugin.number("points_per_gate_crossed", 10.0),
        "bonus": plugin.number("bonus", 1.0),
        "contact_penalty": plugin.number("obstacle_penalty", 3.0),
    }


def _station_keeping(plugin: Tag, objects: Objects, origin: Origin) -> dict[str, Any]:
    if plugin.all("goal_pose_cart"):
        east, north, yaw = plugin.one("goal_pose_cart").numbers(3)
        goal = {"north": north, "east": east, "heading_deg": compass_degrees(yaw)}
    else:
        goal = _geodetic_pose(plugin.one("goal_pose"), origin)
    return {"task": "station_keeping", "goal": goal}


def _wayfinding(plugin: Tag, objects: Objects, origin: Origin) -> dict[str, Any]:
    poses = plugin.one("waypoints").all("waypoint/pose")
    return {"task": "wayfinding", "waypoints": [_geodetic_pose(pose, origin) for pose in poses]}


def _geodetic_pose(tag: Tag, origin: Origin) -> dict[str, float]:
    lat, lon, yaw = tag.numbers(3)
    return origin.to_local(lat, lon)._asdict() | {"heading_deg": compass_degrees(yaw)}


READERS: dict[str, Callable[[Tag, Objects, Origin], dict[str, Any]]] = {
    "follow_path": _follow_path,
    "navigation_course": _follow_path,
    "stationkeeping": _station_keeping,
    "station_keeping": _station_keeping,
    "wayfinding": _wayfinding,
}
