"""How a burst of sound reaches each hydrophone: directly, and off the surface and the bottom."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pilothouse.world.raw_messages import Singles

Floats = NDArray[np.float64]

_MOST_ROUND_TRIPS = 2
_WAVE_HEIGHT = 0.03
# The share of its pressure that an echo keeps. Sand gives back most below its critical angle.
_SURFACE_ECHO = (0.7, 0.95)
_STEEP_BOTTOM_ECHO, _GRAZING_BOTTOM_ECHO = 0.35, 0.85
_CRITICAL_ANGLE = math.radians(25)
# Sea water's, near 30 kHz: 7 dB a kilometre.
_ABSORPTION = 8e-4
_RINGING_RISES = 8


class Burst(NamedTuple):
    """A tone that swells and dies with the time constant `rise`. `level` is at one metre."""

    frequency: float
    seconds: float
    rise: float
    level: float
    phase: float = 0.0


class Paths(NamedTuple):
    """Metres, and the share of the level that is left: a row a path, a column a hydrophone."""

    lengths: Floats
    gains: Floats


def trace(source: Floats, elements: Floats, depth: float, chance: np.random.Generator) -> Paths:
    """By image sources, in water `depth` deep. Places are forward, right and below the surface."""
    trips = np.repeat(np.arange(-_MOST_ROUND_TRIPS, _MOST_ROUND_TRIPS + 1), 2)
    signs = np.resize([1, -1], len(trips))
    bottoms = np.abs(trips)
    surfaces = np.where(signs > 0, bottoms, np.abs(trips - 1))
    depths = 2 * trips * depth + signs * source[2]
    depths += 2 * np.sqrt(surfaces) * chance.normal(0, _WAVE_HEIGHT, len(trips))
    level = np.linalg.norm(source[:2] - elements[:, :2], axis=1)
    below = depths[:, None] - elements[:, 2]
    lengths = np.hypot(level, below)
    grazing = np.arctan2(np.abs(below[:, 0]), level[0])
    bottom = np.interp(grazing, (0, _CRITICAL_ANGLE), (_GRAZING_BOTTOM_ECHO, _STEEP_BOTTOM_ECHO))
    kept = (-chance.uniform(*_SURFACE_ECHO, len(trips))) ** surfaces * bottom**bottoms
    return Paths(lengths, kept[:, None] * np.exp(-_ABSORPTION * lengths) / np.maximum(lengths, 0.1))


def render(burst: Burst, delays: Floats, gains: Floats, shifts: Floats, rate: float) -> Singles:
    """A row of samples a hydrophone, from time 0. `shifts` are the channels' errors of phase."""
    count = math.ceil((burst.seconds + _RINGING_RISES * burst.rise) * rate)
    firsts = np.ceil(delays * rate).astype(int)
    ages = (firsts / rate - delays)[..., None] + np.arange(count) / rate
    times = ages.astype(np.float32)
    swell = -np.expm1(-np.minimum(times, burst.seconds) / burst.rise)
    swell *= np.exp(-np.maximum(times - burst.seconds, 0) / burst.rise)
    phases = math.tau * burst.frequency * times + (burst.phase + shifts[:, None]).astype(np.float32)
    waves = (burst.level * gains[..., None]).astype(np.float32) * swell * np.sin(phases)
    samples = np.zeros((len(shifts), firsts.max() + count), np.float32)
    for (path, channel), first in np.ndenumerate(firsts):
        samples[channel, first : first + count] += waves[path, channel]
    return samples
