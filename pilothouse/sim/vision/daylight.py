"""One day's light and scenery, and what one camera makes of them. Colours are linear BGR."""

import math
import random
from typing import NamedTuple

import cv2
import numpy as np

from pilothouse.sim.intersections import Triple
from pilothouse.world.raw_messages import Singles

# The shore is a strip all round the horizon, as high as this sine of elevation.
SHORE_HEIGHT = 0.09
RIPPLE_SIDE = 256
_SHORE_COLUMNS, _SHORE_ROWS = 4096, 64


class Daylight(NamedTuple):
    # North, east and down, toward the sun.
    sun: Triple
    sunlight: Triple
    skylight: Triple
    horizon: Triple
    zenith: Triple
    deep: Triple
    cloud: float
    chop: float
    glare: float
    lamp_strength: float


class Film(NamedTuple):
    """A camera's own ways. `blur` is in pixels."""

    balance: Triple
    blur: float
    noise: float


def daylight(sun_deg: float | None, wind_speed: float, chance: random.Random) -> Daylight:
    """With no bearing, the sun is too high to dazzle."""
    uniform = chance.uniform
    bearing = uniform(0, math.tau) if sun_deg is None else math.radians(sun_deg)
    height = math.radians(uniform(50, 70) if sun_deg is None else uniform(10, 24))
    level, warm, murk = math.cos(height), uniform(0.7, 0.95), chance.random()
    strength, shade = uniform(0.6, 0.9), uniform(0.3, 0.45)
    return Daylight(
        sun=(level * math.cos(bearing), level * math.sin(bearing), -math.sin(height)),
        sunlight=(strength * warm, strength * (1 + warm) / 2, strength),
        skylight=(1.2 * shade, shade, 0.85 * shade),
        horizon=(0.85, uniform(0.68, 0.78), uniform(0.5, 0.65)),
        zenith=(uniform(0.4, 0.6), uniform(0.16, 0.25), uniform(0.05, 0.12)),
        deep=(0.035 - 0.015 * murk, 0.022 + 0.025 * murk, 0.008 + 0.025 * murk),
        cloud=uniform(-0.8, 0.5),
        chop=0.04 + 0.011 * min(wind_speed, 10.0),
        glare=uniform(0.12, 0.45),
        lamp_strength=math.exp(uniform(math.log(0.7), math.log(6))),
    )


def film(chance: random.Random) -> Film:
    blue, green, red = (chance.uniform(0.85, 1.15) for _ in range(3))
    return Film((blue, green, red), chance.uniform(0.5, 1.3), chance.uniform(1.5, 5.0))


def ripples(draws: np.random.Generator) -> Singles:
    """Two smooth random fields that tile, with a spread of 1."""
    across, along = np.fft.rfftfreq(RIPPLE_SIDE), np.fft.fftfreq(RIPPLE_SIDE)[:, None]
    number = np.hypot(across, along)
    weight = np.exp(-((number / 0.09) ** 2)) / (number + 0.02)
    noise = np.fft.rfft2(draws.standard_normal((2, RIPPLE_SIDE, RIPPLE_SIDE)))
    fields = np.fft.irfft2(noise * weight)
    return np.ascontiguousarray(np.moveaxis(fields / fields.std(), 0, 2), dtype=np.float32)


def shore(draws: np.random.Generator) -> Singles:
    """Trees, a bank, buildings, tents, cars and banners, from the waterline up, with opacity."""
    strip = np.zeros((_SHORE_ROWS, _SHORE_COLUMNS, 4), dtype=np.float32)

    def block(left: float, low: float, wide: float, high: float, paint: Triple) -> None:
        corners = (int(left), int(low)), (int(left + wide), int(low + high))
        cv2.rectangle(strip, *corners, (*paint, 1.0), cv2.FILLED)

    woods = np.interp(np.arange(_SHORE_COLUMNS), np.linspace(0, 4095, 24), draws.uniform(2, 34, 24))
    for column in draws.integers(0, _SHORE_COLUMNS, 9000).tolist():
        green = draws.uniform(0.012, 0.09)
        leaves = (0.4 * green, green, green * draws.uniform(0.5, 1.1), 1.0)
        middle = (column, int(draws.uniform(0, woods[column])))
        cv2.circle(strip, middle, int(draws.integers(1, 6)), leaves, cv2.FILLED)
    for left in draws.uniform(0, _SHORE_COLUMNS, 30):
        wide, high, tone = draws.uniform(10, 70), draws.uniform(6, 45), draws.uniform(0.15, 0.9)
        block(left, 3, wide, high, (tone * draws.uniform(0.7, 1), 0.95 * tone, tone))
        pitch = int(draws.integers(5, 12))
        for x in range(2, int(wide) - 3, pitch):
            for y in range(6, int(high) - 2, pitch):
                block(left + x, y, pitch / 3, pitch / 2, (0.05, 0.04, 0.03))
    block(0, 0, _SHORE_COLUMNS, 3, (0.1, 0.2, draws.uniform(0.12, 0.3)))
    for left in draws.uniform(0, _SHORE_COLUMNS, 140):
        blue, green, red = (0.85 * draws.random(3) ** 3).tolist()
        block(
            left, draws.uniform(2, 6), draws.uniform(1, 14), draws.uniform(1, 7), (blue, green, red)
        )
    return np.asarray(cv2.GaussianBlur(strip, (3, 3), 0.7), dtype=np.float32)
