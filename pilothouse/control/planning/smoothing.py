"""Irons the search's chain of arcs into smooth legs, without giving up clearance."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np
from scipy.linalg import solveh_banded

from pilothouse.control.limits import Limits
from pilothouse.control.planning.search import GEAR, PIVOT, USABLE
from pilothouse.control.planning.trajectory import Leg
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point

_STIFFNESSES = (300.0, 30.0, 3.0, 0.3)
_PINNED = 1e7


def smooth_legs(
    path: Floats,
    gaps_at: Callable[[Floats], Floats],
    lines: Sequence[Line],
    limits: Limits,
    speed: float,
    straights: Sequence[Line] = (),
) -> list[Leg]:
    """Splits rows of north, east, heading and gear wherever the gear changes.

    What lies on one of `straights` stays there.
    """
    legs, first = [], 0
    for gear, rows in groupby(path[1:, GEAR].tolist()):
        last = first + len(list(rows))
        poses = path[first : last + 1, :3].copy()
        if gear == PIVOT:
            legs.append(Leg(PIVOT, poses, gaps_at(poses)))
        else:
            finer = _halve_steps(poses)
            pinned = _pinned(finer, 0.0 if legs else speed * limits.seconds_to_answer, straights)
            legs.append(_smooth(finer, int(gear), gaps_at, lines, limits, pinned))
        first = last
    return legs


def _halve_steps(poses: Floats) -> Floats:
    finer = np.empty((2 * len(poses) - 1, 3))
    finer[::2], finer[1::2] = poses, (poses[1:] + poses[:-1]) / 2
    return finer


def _pinned(poses: Floats, carried: float, straights: Sequence[Line]) -> list[int]:
    """The first `carried` metres are already decided by the boat's momentum."""
    spacing = max(1e-6, math.dist(*poses[:2, :2].tolist()))
    rows = [*range(min(len(poses), max(2, round(carried / spacing)))), -1]
    for line in straights:
        points = (Point(*each) for each in poses[:, :2].tolist())
        rows += [at for at, e in enumerate(points) if e.distance_to(line.nearest_to(e)) < 1e-6]
    return rows


def _smooth(
    poses: Floats,
    gear: int,
    gaps_at: Callable[[Floats], Floats],
    lines: Sequence[Line],
    limits: Limits,
    pinned: list[int],
) -> Leg:
    gaps = gaps_at(poses)
    if len(poses) >= 7:
        sharpest = max(1.1 / limits.turning_radius, _curvature(poses))
        tether = 1 + 30 * np.maximum(0.0, 1 - gaps / limits.margin) ** 2
        tether[pinned] = _PINNED
        # The tighter the water, the less of its clearance a path may give up.
        kept = np.maximum(
            np.minimum(gaps, 2 * limits.least_margin), 0.7 * np.minimum(gaps, limits.margin)
        )
        floor = np.minimum(gaps - 0.02, kept)
        for stiffness in _STIFFNESSES:
            trial = _bend(poses, tether, stiffness, gear)
            trial_gaps = gaps_at(trial)
            sailable = (trial_gaps >= floor).all() and _curvature(trial) <= sharpest
            if sailable and _crossings(trial, lines) >= _crossings(poses, lines):
                return Leg(gear, trial, trial_gaps)
    return Leg(gear, poses, gaps)


def _bend(poses: Floats, tether: Floats, stiffness: float, gear: int) -> Floats:
    """The shape of a stiff batten tied to each point by a spring."""
    bands = np.empty((3, len(poses)))
    bands[0], bands[1], bands[2] = 6, -4, 1
    bands[0, [0, -1]], bands[0, [1, -2]], bands[1, [0, -2]] = 1, 5, -2
    bands *= stiffness
    bands[0] += tether
    offsets = poses[:, :2] - poses[0, :2]
    points = solveh_banded(bands, tether[:, None] * offsets, lower=True) + poses[0, :2]
    north, east = gear * np.gradient(points, axis=0).T
    turned = (np.arctan2(east, north) - poses[:, 2] + np.pi) % (2 * np.pi) - np.pi
    return np.column_stack([points, poses[:, 2] + turned])


def _crossings(poses: Floats, lines: Sequence[Line]) -> int:
    """How many of the lines are crossed well inside their ends."""
    count = 0
    for line in lines:
        ahead, aside = line.centre.to_body(Point(*poses[:, :2].T))
        across = np.flatnonzero(np.diff(np.sign(ahead)) > 0)
        count += bool((np.abs(np.take(aside, across)) <= (USABLE + 0.1) * line.width / 2).any())
    return count


def _curvature(poses: Floats) -> float:
    steps = np.diff(poses, axis=0)
    return float(np.max(np.abs(steps[:, 2]) / np.maximum(np.hypot(steps[:, 0], steps[:, 1]), 1e-6)))
