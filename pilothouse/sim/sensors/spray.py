"""Spray and foam: thin, short-lived solids that a scanner sees and a boat should not."""

import math
import random

from pilothouse.sim.solids import ELLIPSOID, Solid
from pilothouse.world.beliefs import Motion
from pilothouse.world.vessel import Hull

# Our estimates, made harsh: in 7 m/s of wind, a crest breaks within 30 m twice a second.
_CALMEST_TO_BREAK, _BREAKS_A_SECOND = 2.0, 0.08
_BREAKS_WITHIN = 30.0
_SLOWEST_TO_SPLASH = 1.0


class Spray:
    def __init__(self, hull: Hull, wind_speed: float, chance: random.Random) -> None:
        self._hull = hull
        self._chance = chance
        self._break_rate = _BREAKS_A_SECOND * max(0.0, wind_speed - _CALMEST_TO_BREAK) ** 2
        self._splash_rate = 0.2 + 0.1 * wind_speed
        self._aloft: list[tuple[float, Solid]] = []

    def step(self, time: float, dt: float, motion: Motion) -> list[Solid]:
        chance, hull, uniform = self._chance, self._hull, self._chance.uniform
        self._aloft = [each for each in self._aloft if each[0] > time]
        expected = self._break_rate * dt
        for _ in range(int(expected + chance.random())):
            place = motion.point.moved(
                uniform(0, math.tau), _BREAKS_WITHIN * chance.random() ** 0.5
            )
            sizes = (uniform(0.3, 0.9), uniform(0.2, 0.5), 0.06)
            foam = Solid(ELLIPSOID, *place, 0.0, *sizes, uniform(10, 35), uniform(0, math.pi), 0.4)
            self._aloft.append((time + uniform(0.3, 1.0), foam._replace(afloat=1.0)))
            self._throw(time, *place, uniform(0.15, 0.4))
        if chance.random() < self._splash_rate * dt * (motion.surge - _SLOWEST_TO_SPLASH):
            side = chance.choice((-1, 1)) * uniform(0.4, 0.8) * hull.beam
            place = motion.pose.to_world(uniform(0.3, 0.65) * hull.length, side)
            self._throw(time, *place, uniform(0.03, 0.08) * hull.length)
        return [solid for _, solid in self._aloft]

    def _throw(self, time: float, north: float, east: float, size: float) -> None:
        uniform = self._chance.uniform
        cloud = Solid(ELLIPSOID, north, east, 1.5 * size, size, size, 1.5 * size, uniform(4, 25))
        self._aloft.append((time + uniform(0.1, 0.6), cloud._replace(density=uniform(0.05, 0.3))))
