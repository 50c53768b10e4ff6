"""Lets the filter doubt the compass only while landmarks can settle the doubt.

In open water the filter would put a current down to the compass, and spoil a good one. So there it
is held to the boat file's figures, and the rest of the doubt is kept aside.
"""

import math

import numpy as np

from pilothouse.perception import unscented as ukf
from pilothouse.world.compiled import Floats
from pilothouse.world.sensors import Compass

# What any compass may be out by, as its bias and as each term of its deviation.
BIAS, DEVIATION = math.radians(5), math.radians(1.5)
# How far each may creep in a second, as the current in nearby cables changes.
_CREEP = math.radians(0.04)
_LEAST = math.radians(0.1)
_STATES = slice(ukf.COMPASS_BIAS, ukf.LANDMARKS)


class CompassDoubt:
    def __init__(self, compass: Compass) -> None:
        bias, term = math.radians(compass.bias_deg), math.radians(compass.deviation_deg) / 2
        self.declared = np.square(np.maximum(_LEAST, [bias, *[term] * 4]))
        self._aside = np.diag(np.maximum(0.0, np.square([BIAS, *[DEVIATION] * 4]) - self.declared))
        self._seconds, self._in_filter = 0.0, False

    def step(self, dt: float, mean: Floats, covariance: Floats, *, landmarks: bool) -> None:
        self._seconds += dt
        if landmarks and (self._seconds >= 1 or not self._in_filter):
            self._aside += self._seconds * _CREEP**2 * np.eye(5)
            covariance += (moved := directions(mean)) @ self._aside @ moved.T
            self._aside[:], self._seconds = 0.0, 0.0
        elif self._in_filter and not landmarks:
            before, shared = covariance[_STATES, _STATES].copy(), covariance[:, _STATES].copy()
            covariance -= shared @ np.linalg.solve(before + np.diag(self.declared), shared.T)
            self._aside += before - covariance[_STATES, _STATES]
        self._in_filter = landmarks

    def after_a_turn(self, variance: float) -> None:
        """The bias has been put right by other means, to within this."""
        self._aside[0, 0] = variance


def directions(mean: Floats) -> Floats:
    """For the bias and each term: how the states change if it does, and no reading changes."""
    at = mean[ukf.HEADING] + mean[ukf.COMPASS_BIAS]
    terms = np.array([1.0, math.sin(at), math.cos(at), math.sin(2 * at), math.cos(2 * at)])
    moved = np.zeros((ukf.SIZE, 5))
    moved[_STATES], moved[ukf.HEADING] = np.eye(5), -terms
    moved[ukf.SURGE], moved[ukf.SWAY] = -mean[ukf.SWAY] * terms, mean[ukf.SURGE] * terms
    return moved
