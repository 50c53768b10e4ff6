"""Noise that lingers."""

import math
import random


class GaussMarkov:
    """First-order noise with a steady standard deviation and a correlation time."""

    def __init__(self, chance: random.Random, deviation: float, seconds: float) -> None:
        self._chance = chance
        self._deviation = deviation
        self._seconds = seconds
        self.value = chance.gauss(0.0, deviation)

    def step(self, dt: float) -> float:
        kept = math.exp(-dt / self._seconds)
        fresh = self._chance.gauss(0.0, self._deviation * math.sqrt(1 - kept * kept))
        self.value = kept * self.value + fresh
        return self.value
