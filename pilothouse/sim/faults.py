"""Failures to inject into a simulated run."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from pilothouse.world.errors import InputError, suggest
from pilothouse.world.vessel import Boat

SENSOR_FAULTS = ("gps", "lidar", "camera", "hydrophones", "link")
_FORM = re.compile(r"\s*([^@\s][^@]*?)\s*@\s*(\d+\.?\d*)\s*(?::\s*(\d+\.?\d*)\s*)?")


@dataclass(frozen=True)
class Fault:
    name: str
    start: float
    end: float = math.inf


def parse_timed(text: str, option: str) -> tuple[str, float, float]:
    """Reads NAME@START or NAME@START:END."""
    if not (form := _FORM.fullmatch(text)):
        raise InputError(
            f"{option} '{text}' should look like gps@60, or gps@60:90 to end it at 90 s"
        )
    start, end = float(form[2]), float(form[3] or math.inf)
    if end <= start:
        raise InputError(f"{option} '{text}' ends before it starts")
    return form[1].lower(), start, end


def parse_fault(text: str, boat: Boat) -> Fault:
    fault = Fault(*parse_timed(text, "--fault"))
    names = [
        *(f"{thruster.name}_thruster" for thruster in boat.thrusters),
        *(f"{thruster.name}_azimuth" for thruster in boat.thrusters if thruster.azimuth),
        *SENSOR_FAULTS,
    ]
    if fault.name not in names:
        raise InputError(
            f"--fault: boat '{boat.name}' has no '{fault.name}'{suggest(fault.name, names)}"
        )
    return fault


def active_faults(faults: Iterable[Fault], time: float) -> frozenset[str]:
    return frozenset(fault.name for fault in faults if fault.start <= time < fault.end)
