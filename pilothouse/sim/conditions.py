"""Field conditions: the errors of an ordinary team's boat and venue. Every size is our estimate."""

import math
import random
from collections.abc import Set
from typing import Any, TypeVar

from pilothouse.sim.course import Course
from pilothouse.world.schema import Settings
from pilothouse.world.vessel import Boat

Part = TypeVar("Part", bound=Settings)

# By error, then by the part of the boat file: the figures that it takes at the least.
_BOAT: dict[str, dict[str, dict[str, Any]]] = {
    "compass": {"compass": {"bias_deg": 4.0, "deviation_deg": 3.0}},
    # The wander is 1.5 m in all, and `drift` is for each of the two axes.
    "gps": {"gps": {"drift": 1.5 / math.sqrt(2), "jump": 2.5}},
    "latency": {"drive_errors": {"echo": True}},
    "model": {"drive_errors": {"mismatch": 0.3, "dead_band": 0.05, "four_quadrant": True}},
    "labels": {
        "cameras": {"miscolored_far": 0.15, "miscolored": 0.03},
        "lidar": {"misnamed": 0.05, "size_error": 0.2},
    },
    "sight": {
        "sensors": {"occlusion": True},
        "cameras": {"range_error": 0.15},
        "lidar": {"ghost_seconds": 10.0, "low_buoy_loss": 0.7},
    },
}
_LATENCIES = (0.1, 0.4)
WATER, VENUE, REFEREE = "water", "venue", "referee"
ERRORS = (*_BOAT, WATER, VENUE, REFEREE)


def errors_of(conditions: str | None) -> frozenset[str]:
    """`conditions` is clean or field. The benchmarks also name errors, with commas between."""
    return frozenset(ERRORS if conditions == "field" else (conditions or "").split(",")) & {*ERRORS}


def boat_with(errors: Set[str], boat: Boat, seed: int) -> Boat:
    """Where the boat's own file gives a worse figure, that one stands."""
    for error in (each for each in _BOAT if each in errors):
        least, sensors = _BOAT[error], boat.sensors
        parts: dict[str, Any] = {
            name: _worse(getattr(sensors, name), least.get(name, {}))
            for name in ("gps", "compass", "lidar")
        }
        parts["cameras"] = tuple(_worse(e, least.get("cameras", {})) for e in sensors.cameras)
        changes = {
            "sensors": _worse(sensors, least.get("sensors", {})).model_copy(update=parts),
            "drive_errors": _worse(boat.drive_errors, least.get("drive_errors", {})),
        }
        boat = boat.model_copy(update=changes)
    if "latency" in errors:
        latency = round(random.Random(f"{seed}/latency").uniform(*_LATENCIES), 2)
        boat = boat.model_copy(update={"latency": max(boat.command_latency, latency)})
    return boat


def course_with(errors: Set[str], course: Course) -> Course:
    """The look-alikes of a venue are the generator's work."""
    water = WATER in errors
    waves = _worse(course.waves, {"move_hull": water})
    course = _worse(course, {"solid": water, "strict": REFEREE in errors})
    return course.model_copy(update={"waves": waves})


def _worse(part: Part, least: dict[str, Any]) -> Part:
    return part.model_copy(update={k: max(getattr(part, k), each) for k, each in least.items()})
