"""The way out of a berth: straight astern, until there is room to turn."""

import math

import numpy as np

from pilothouse.control.clearance import hull_discs, hull_gap, hull_gaps
from pilothouse.control.limits import Limits
from pilothouse.control.planning.search import AHEAD, ASTERN
from pilothouse.control.planning.trajectory import Leg
from pilothouse.world.beliefs import Motion
from pilothouse.world.compiled import Floats

_FURTHEST_LENGTHS = 3
_SLANTS = np.radians([0, 2, -2, 4, -4, 7, -7, 10, -10])


def retreat(motion: Motion, limits: Limits, capsules: Floats) -> Leg | None:
    """None unless the boat is stopped with no room to turn, and cannot simply go ahead."""
    discs = hull_discs(limits.length, limits.beam)
    if motion.surge > limits.cruise_speed / 4 or _can_turn(motion.point, limits, capsules, discs):
        return None
    if _straight_out(motion, AHEAD, limits, capsules, discs):
        return None
    return _straight_out(motion, ASTERN, limits, capsules, discs)


def _can_turn(place: tuple[float, float], limits: Limits, capsules: Floats, discs: Floats) -> bool:
    return room_to_turn(place, capsules, discs) >= 1.5 * limits.least_margin


def room_to_turn(place: tuple[float, float], capsules: Floats, discs: Floats) -> float:
    return min(hull_gap(capsules, discs, *place, math.pi * part / 6) for part in range(6))


def _straight_out(
    motion: Motion, gear: int, limits: Limits, capsules: Floats, discs: Floats
) -> Leg | None:
    """Of the straight lines close to the keel's, the roomiest that leads to open water."""
    least = limits.margin_from(hull_gap(capsules, discs, *motion.pose))
    runs = gear * limits.length * np.linspace(0, _FURTHEST_LENGTHS, 8 * _FURTHEST_LENGTHS + 1)
    legs = []
    for heading in motion.heading + _SLANTS:
        poses = np.array([(*motion.point.moved(heading, run), heading) for run in runs])
        gaps = hull_gaps(capsules, discs, poses)
        for end in range(1, len(poses)):
            if gaps[end] < least:
                break
            if _can_turn(tuple(poses[end, :2]), limits, capsules, discs):
                legs.append(Leg(gear, poses[: end + 1], gaps[: end + 1]))
                break
    return max(legs, key=lambda leg: float(np.sort(leg.gaps)[:6].mean()), default=None)
