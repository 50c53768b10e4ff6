"""Finds the ground under a scanner whose mounting is not known."""

import math
from typing import NamedTuple

import numpy as np

from pilothouse.world.raw_messages import DOWN, FORWARD, Singles

_TRIALS, _MOST_POINTS = 400, 3000
_NEAREST, _FURTHEST = 1.0, 25.0
_THICKNESS = 0.08
_MOST_TILT = math.radians(30)
_LEAST_HEIGHT, _MOST_HEIGHT = 0.25, 10.0
# Of all the returns, at least this share lies on it, and few lie under it.
_LEAST_SHARE, _PRICE_OF_ONE_BELOW = 0.08, 2.0


class Ground(NamedTuple):
    """How the scanner stands above it."""

    height: float
    roll: float
    pitch: float


def find_ground(returns: Singles) -> Ground | None:
    points = returns[:, FORWARD : DOWN + 1].astype(np.float64)
    level = np.hypot(points[:, 0], points[:, 1])
    points = points[(level > _NEAREST) & (level < _FURTHEST)]
    draws = np.random.default_rng(0)
    points = draws.permutation(points)[:_MOST_POINTS]
    under = points[points[:, 2] > 0]
    if len(under) < 50:
        return None
    a, b, c = draws.choice(under, (3, _TRIALS))
    normals = np.cross(b - a, c - a)
    normals /= np.copysign(np.linalg.norm(normals, axis=1) + 1e-12, normals[:, 2])[:, None]
    heights = np.sum(normals * a, axis=1)
    depths = points @ normals.T - heights
    on = np.abs(depths) < _THICKNESS
    scores = on.sum(axis=0) - _PRICE_OF_ONE_BELOW * (depths > 2 * _THICKNESS).sum(axis=0)
    scores *= (
        (normals[:, 2] > math.cos(_MOST_TILT))
        & (heights > _LEAST_HEIGHT)
        & (heights < _MOST_HEIGHT)
    )
    if scores.max() < _LEAST_SHARE * len(points):
        return None
    flat = points[on[:, scores.argmax()]]
    normal = np.linalg.eigh(np.cov(flat.T))[1][:, 0]
    forward, right, down = (normal * np.sign(normal[2])).tolist()
    height = float(flat.mean(axis=0) @ (forward, right, down))
    return Ground(height, math.atan2(right, down), -math.asin(forward))
