"""Finds a compass's error from the boat's motion alone, however large that error is.

Thrust says how the hull moves through the water, and the GPS how it moves over the ground. As
complex numbers, ground = factor * water + drift. The factor's angle is the compass's error. Its
size takes up errors in thrust and drag, and the drift takes up wind and current.
"""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from pilothouse.world.geometry import wrap
from pilothouse.world.hydrodynamics import acceleration, hull_table, thrust_wrench, thruster_table
from pilothouse.world.vessel import Boat

# An error beyond this means a compass that is set up wrongly, or has iron or a cable beside it.
_UNTRUSTED = math.radians(15)
# Metres a second: how fast wind and current may set a boat, and the least that a sample is out.
_USUAL_DRIFT, _LEAST_NOISE = 0.35, 0.1
# Errors last about this long, so a second's sample tells less than a whole one.
_SECONDS_ALIKE = 5.0
_SECONDS_REMEMBERED = 120.0
_DEVIATIONS_TO_BE_SURE = 3.0
_SUBSTEP = 0.05


def complaint(error: float) -> str | None:
    """For a compass that reads this much too high, if that is too much."""
    if abs(error := wrap(error)) < _UNTRUSTED:
        return None
    amount = f"about {math.degrees(abs(error)):.0f}° too {'high' if error > 0 else 'low'}"
    return (
        f"the compass cannot be trusted: by the boat's motion it reads {amount};"
        " check its mounting and calibration, and keep iron and power cables away from it"
    )


class CompassCheck:
    def __init__(self, boat: Boat) -> None:
        self._hull, self._thrusters = hull_table(boat.dynamics), thruster_table(boat)
        self._surge = self._sway = 0.0
        # Of the terms in `take`, each sample weighted by its age.
        self._sums = [0j] * 6

    def take(
        self,
        dt: float,
        drive: tuple[Sequence[float], Sequence[float]],
        compass: float,
        yaw_rate: float,
        ground: complex,
    ) -> None:
        """`drive` is thrusts and angles. `ground` is the velocity, as north + east * 1j."""
        u, v = self._surge, self._sway
        thrust, angles = np.array(drive, dtype=np.float64)
        x, y, _ = thrust_wrench(self._thrusters, thrust, angles, u, v, yaw_rate)
        for _ in range(substeps := math.ceil(dt / _SUBSTEP)):
            du, dv, _ = acceleration(self._hull, u, v, yaw_rate, x, y, 0.0)
            u, v = u + du * dt / substeps, v + dv * dt / substeps
        water, kept = complex(u, v) * cmath.rect(1.0, compass), 1 - dt / _SECONDS_REMEMBERED
        if cmath.isfinite(water + ground):
            self._surge, self._sway = u, v
            terms = (
                1,
                water,
                ground,
                abs(water) ** 2,
                abs(ground) ** 2,
                ground * water.conjugate(),
            )
            pairs = zip(self._sums, terms, strict=True)
            self._sums = [kept * total + term * dt / _SECONDS_ALIKE for total, term in pairs]

    def error(self) -> tuple[float, float]:
        """How much too high the compass reads, and the standard deviation of that."""
        count, water, ground, water_squared, ground_squared, product = self._sums
        noise, factor, spread = _LEAST_NOISE**2, 0j, 0.0
        for _ in range(3):
            # The drift is solved for and taken out. Knowing that it is small is worth some samples.
            samples = count.real + noise / _USUAL_DRIFT**2
            spread = water_squared.real - abs(water) ** 2 / samples
            if spread < 1e-6:
                return 0.0, math.inf
            factor = (product - ground * water.conjugate() / samples) / spread
            left = ground_squared.real - abs(ground) ** 2 / samples - abs(factor) ** 2 * spread
            noise = max(_LEAST_NOISE**2, left / max(1.0, 2 * count.real - 2))
        return -cmath.phase(factor), math.sqrt(noise / spread) / max(1e-6, abs(factor))

    def disagreement(self, bias: float, variance: float) -> tuple[float, float] | None:
        """Its own figure and deviation, if they rule out that bias."""
        error, deviation = self.error()
        gap = abs(wrap(error - bias))
        sure = gap > _DEVIATIONS_TO_BE_SURE * math.sqrt(deviation**2 + variance)
        return (error, deviation) if sure else None
