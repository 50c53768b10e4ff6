"""Locates a pinger from bearings with a particle filter, after MIT-Olin's section 4.2."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray

from pilothouse.world.findings import Bearing
from pilothouse.world.geometry import Point

# Not the compiled code's alias, as checking a tree should not have to load numba.
Floats = NDArray[np.float64]

_PARTICLES = 2000
_DEPTHS = (0.5, 6.0)
_FURTHEST = 150.0
_RANGE_NOISE = 3.0
_TURNS_A_SECOND = 0.05
# A ping's own estimate of its error leaves out the boat's.
_CAUTION = 1.25
# However sharp a bearing is, the compass and the fix that place it are not.
_LEAST_NOISE = math.radians(2)
# The share of measured dips that are an echo's, though the bearing is right.
_FALSE_DIPS = 0.2
# An echo's bearing says nothing, so no single ping may rule a particle out.
_ECHO_LIKELIHOOD = 0.02
# After this many pings in a row that fit no particle, the filter has lost it and starts again.
_SURPRISES_TO_RESTART = 5

_PLACE, _DEPTH, _VELOCITY = slice(0, 2), 2, slice(3, 5)


class PingerFilter:
    """Each particle is north, east, depth, and a velocity if the pinger has a `speed`."""

    def __init__(
        self,
        water: shapely.Polygon,
        depth: float | None = None,
        speed: float = 0.0,
    ) -> None:
        self._water = water
        self._depths = _DEPTHS if depth is None else (depth, depth)
        self._speed = speed
        self._chance = np.random.default_rng(0)
        self._particles = np.empty((0, 5))
        self._weights = np.empty(0)
        self._surprises = 0
        self.heard_at = -math.inf

    @property
    def place(self) -> Point | None:
        return Point(*self._mean(_PLACE).tolist()) if len(self._weights) else None

    @property
    def velocity(self) -> Point:
        return Point(*self._mean(_VELOCITY).tolist())

    @property
    def spread(self) -> float:
        """The particles' RMS distance from `place`."""
        if not len(self._weights):
            return math.inf
        offsets = self._particles[:, _PLACE] - self._mean(_PLACE)
        return math.sqrt(self._weights @ np.sum(offsets**2, axis=1))

    def take(self, ping: Bearing) -> None:
        if not len(self._weights) or self._surprises >= _SURPRISES_TO_RESTART:
            self._scatter(ping)
            if not len(self._weights):
                return
        elif self._speed:
            self._move(ping.time - self.heard_at)
        self.heard_at = ping.time
        fit = self._fit(ping)
        self._surprises = self._surprises + 1 if self._weights @ fit < _ECHO_LIKELIHOOD else 0
        self._weights = self._weights * (fit + _ECHO_LIKELIHOOD)
        self._weights /= self._weights.sum()
        if 1 / np.sum(self._weights**2) < _PARTICLES / 2:
            self._resample()

    def _mean(self, columns: slice) -> Floats:
        return self._weights @ self._particles[:, columns]

    def _scatter(self, ping: Bearing) -> None:
        """Along the part of the bearing that is in the water, and a few all round for an echo."""
        count, chance = 10 * _PARTICLES, self._chance
        corners = shapely.get_coordinates(self._water)
        furthest = min(_FURTHEST, float(np.linalg.norm(corners - ping.origin, axis=1).max()))
        candidates = np.repeat(ping.candidates, 4)
        bearings = chance.normal(np.resize(candidates, count), 2 * max(ping.noise, _LEAST_NOISE))
        bearings[::4] = chance.uniform(0, math.tau, len(bearings[::4]))
        ranges = furthest * np.sqrt(chance.uniform(0, 1, count))
        if ping.range is not None:
            ranges = np.abs(chance.normal(ping.range, 2 * _RANGE_NOISE, count))
        places = ping.origin + ranges[:, None] * np.column_stack(
            [np.cos(bearings), np.sin(bearings)]
        )
        inside = places[shapely.contains_xy(self._water, *places.T)]
        if len(inside):
            places = np.resize(inside, (_PARTICLES, 2))
            depths = chance.uniform(*self._depths, _PARTICLES)
            velocities = chance.normal(0.0, self._speed / 2, (_PARTICLES, 2))
            self._particles = np.column_stack([places, depths, velocities])
            self._weights, self._surprises = np.full(_PARTICLES, 1 / _PARTICLES), 0

    def _move(self, seconds: float) -> None:
        """Most hold their course; a few turn sharply, as the pinger does at a corner."""
        chance, velocities = self._chance, self._particles[:, _VELOCITY]
        turning = chance.uniform(0, 1, (_PARTICLES, 1)) < _TURNS_A_SECOND * seconds
        turns = np.where(turning, chance.uniform(0, math.tau, turning.shape), 0.0)
        velocities[:] = np.cos(turns) * velocities + np.sin(turns) * velocities[:, ::-1] * (-1, 1)
        velocities += chance.normal(0, 0.1 * self._speed, velocities.shape)
        speeds = np.linalg.norm(velocities, axis=1, keepdims=True)
        velocities *= self._speed / np.maximum(speeds, self._speed)
        self._particles[:, _PLACE] += velocities * seconds

    def _fit(self, ping: Bearing) -> Floats:
        north, east = (self._particles[:, _PLACE] - ping.origin).T
        below = self._particles[:, _DEPTH] - ping.depth
        level = np.hypot(north, east)
        bearings, dips = np.arctan2(east, north), np.arctan2(below, level)
        if cone := ping.cone:
            cosines = np.cos(dips) * np.cos(bearings - cone.axis)
            return _likelihood((cosines - cone.cosine) / max(cone.noise, _LEAST_NOISE))
        offs = (bearings - np.array(ping.candidates)[:, None] + math.pi) % math.tau - math.pi
        noise = max(ping.noise, _LEAST_NOISE)
        # From overhead, a bearing means little.
        fit = _likelihood(np.abs(offs).min(axis=0) * math.cos(ping.dip) / noise)
        if ping.dip_noise is None:
            fit *= _likelihood((dips - ping.dip) / noise)
        else:
            dip_fit = _likelihood((dips - ping.dip) / max(ping.dip_noise, _LEAST_NOISE))
            fit *= _FALSE_DIPS + (1 - _FALSE_DIPS) * dip_fit
        if ping.range is not None:
            fit *= _likelihood((np.hypot(level, below) - ping.range) / _RANGE_NOISE)
        return fit

    def _resample(self) -> None:
        """Systematic, with a little jitter so that the copies of a still pinger do not coincide."""
        marks = (self._chance.uniform() + np.arange(_PARTICLES)) / _PARTICLES
        chosen = np.searchsorted(np.cumsum(self._weights), marks).clip(max=_PARTICLES - 1)
        self._particles = particles = self._particles[chosen]
        shape = np.cov(particles[:, :3].T) * 0.03 + np.eye(3) * 1e-3
        particles[:, :3] += self._chance.multivariate_normal(np.zeros(3), shape, _PARTICLES)
        particles[:, _DEPTH] = particles[:, _DEPTH].clip(*self._depths)
        self._weights = np.full(_PARTICLES, 1 / _PARTICLES)


def _likelihood(errors: Floats) -> Floats:
    """Of errors in standard deviations."""
    return np.exp(-(errors**2) / 2 / _CAUTION**2)
