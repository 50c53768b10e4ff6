"""Searches the sphere for a ping's direction, and says how sure that is and what else it may be."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilothouse.perception.acoustics.baseband import Floats
from pilothouse.perception.acoustics.beamformer import Beamformer
from pilothouse.world.findings import Cone
from pilothouse.world.geometry import wrap

_COARSEST, _FINEST = math.radians(10), math.radians(0.4)
_MOST_CELLS = 9000
# A cell that is this much less likely than the best, in logs, is searched no further.
_HOPELESS = 11.0
# Metres out of a line or a plane that count for nothing.
_FLAT = 0.001
# Most pings come from far off and just below the horizontal, and few from above.
_USUAL_DIP = math.radians(7)
_STEEP_CHANCE, _UPWARD_CHANCE = 1e-3, 1e-2
_ONE_CANDIDATE = math.radians(25)
_LEAST_CHANCE, _MOST_CANDIDATES = 0.03, 4
# A best misfit this many times the usual one means that the array is not as it is described.
_WORST_FIT = 4.0
_RIGHT_WITHIN = math.radians(5)


class Direction(NamedTuple):
    """From the bow, with the meanings of a `Bearing`'s fields. A line's `dip_noise` is infinite.

    If it does not `fit`, no one wave explains the channels, and this is only the least bad.
    """

    bearing: float
    dip: float
    noise: float
    dip_noise: float
    others: tuple[float, ...]
    cone: Cone | None
    confidence: float
    fits: bool


class _Cells(NamedTuple):
    bearings: Floats
    dips: Floats
    chances: Floats
    width: float
    misfit: float


def find_direction(parts: Sequence[Beamformer]) -> Direction | None:
    """Phases are compared only within each of the array's `parts`. None if all are vertical."""
    offsets = np.concatenate([each.offsets for each in parts])
    (along, across) = np.linalg.svd(offsets[:, :2])[2]
    if np.ptp(offsets[:, :2] @ along) < _FLAT:
        return None
    # Elements in one upright plane hear its two sides alike, and a level array up and down.
    is_mirrored = bool(np.ptp(offsets[:, :2] @ across) < _FLAT)
    is_level = bool(np.ptp(offsets[:, 2]) < _FLAT)
    axis = math.atan2(along[1], along[0]) % math.pi if is_mirrored else 0.0
    bearings, dips, chances, cell, misfit = _search(parts, axis, is_mirrored, is_level)

    candidates = _candidates(bearings, chances)
    offs = np.abs(_wrapped(bearings - np.array(candidates)[:, None]))
    first = chances * (offs.argmin(axis=0) == 0)
    dip = _median(dips, first)
    noise = _rms(offs.min(axis=0), chances, cell) * math.cos(dip)
    dip_noise = _rms(dips - dip, chances, cell)
    confidence = float(chances @ (offs[0] * math.cos(dip) <= _RIGHT_WITHIN))
    cone = None
    if is_mirrored:
        if is_level:
            cosines = np.cos(dips) * np.cos(bearings - axis)
            cosine = _median(cosines, first)
            dip_noise = math.inf
            if len(candidates) == 1:
                cone = Cone(axis, cosine, _rms(cosines - cosine, chances, cell))
        pairs = (sorted((wrap(each), wrap(2 * axis - each)), key=abs) for each in candidates)
        candidates = [each for pair in pairs for each in pair]
        confidence /= 2
    bearing, *others = map(wrap, candidates)
    confidence = min(1.0, confidence) / max(1.0, misfit / _WORST_FIT) ** 2
    fits = misfit <= _WORST_FIT
    return Direction(bearing, dip, noise, dip_noise, tuple(others), cone, confidence, fits)


def _search(parts: Sequence[Beamformer], axis: float, is_mirrored: bool, is_level: bool) -> _Cells:
    """Splits the likely cells in nine until they are fine."""
    cell = _COARSEST
    round_about = axis + np.arange(cell / 2, math.pi if is_mirrored else math.tau, cell)
    downward = np.arange(cell / 2 - (0 if is_level else math.pi / 2), math.pi / 2, cell)
    bearings, dips = (each.ravel() for each in np.meshgrid(round_about, downward))
    while True:
        misfits, charges = np.sum([each.costs(bearings, dips, cell) for each in parts], axis=0)
        misfit = float(misfits.min()) / sum(each.freedom for each in parts)
        # If even the best direction fits badly, the errors are larger than was allowed for.
        doubt = max(1.0, misfit) * min(_WORST_FIT, max(1.0, 2 * misfit / _WORST_FIT))
        costs = misfits / doubt + charges - _log_prior(dips)
        costs -= costs.min()
        kept = costs < _HOPELESS
        bearings, dips = bearings[kept], dips[kept]
        if cell < _FINEST or 9 * len(dips) > _MOST_CELLS:
            chances = np.exp(-costs[kept])
            return _Cells(bearings, dips, chances / chances.sum(), cell, misfit)
        cell /= 3
        steps = np.array([-cell, 0.0, cell])
        bearings = (bearings[:, None] + np.repeat(steps, 3)).ravel()
        dips = (dips[:, None] + np.tile(steps, 3)).ravel()


def _log_prior(dips: Floats) -> Floats:
    usual = np.exp(-np.abs(dips) / _USUAL_DIP) + _STEEP_CHANCE * np.cos(dips)
    return np.log(usual * np.where(dips < 0, _UPWARD_CHANCE, 1.0))


def _candidates(bearings: Floats, chances: Floats) -> list[float]:
    """The middles of the likely clusters, likeliest first."""
    found: list[tuple[float, float]] = []
    left = chances.copy()
    while len(found) < _MOST_CANDIDATES and left.sum() > _LEAST_CHANCE:
        peak = float(bearings[left.argmax()])
        offs = _wrapped(bearings - peak)
        cluster = left * (np.abs(offs) < _ONE_CANDIDATE)
        if found and cluster.sum() < _LEAST_CHANCE:
            break
        found.append((cluster.sum(), peak + _median(offs, cluster)))
        left -= cluster
    middles: list[float] = []
    # The skirt of a broad cluster is part of its error, and no candidate of its own.
    for _, middle in sorted(found, reverse=True):
        if all(abs(wrap(middle - each)) > 1.6 * _ONE_CANDIDATE for each in middles):
            middles.append(middle)
    return middles


def _median(values: Floats, weights: Floats) -> float:
    """Smoothed over the middle half of the weight, so that it falls between cells."""
    order = np.argsort(values)
    shares = np.diff((np.cumsum(weights[order]) / weights.sum()).clip(0.25, 0.75), prepend=0.25)
    return float(2 * shares @ values[order])


def _rms(errors: Floats, chances: Floats, cell: float) -> float:
    return math.sqrt(chances @ errors**2 + cell**2 / 12)


def _wrapped(angles: Floats) -> Floats:
    return (angles + math.pi) % math.tau - math.pi
