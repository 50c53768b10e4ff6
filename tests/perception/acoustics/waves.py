"""Plane waves in white noise, made without the simulator."""

import math

import numpy as np

from pilothouse.world.payloads import HydrophoneArm, HydrophoneArray

RATE = 192_000
TETRAHEDRON = HydrophoneArray().elements
LEVEL_T = ((0, -0.019, 0), (0, 0, 0), (0, 0.019, 0), (0.019, 0, 0))
UPRIGHT_T = ((0, -0.019, 0), (0, 0, 0), (0, 0.019, 0), (0, 0, 0.019))
PAIR = ((0, -0.009, 0), (0, 0.009, 0))


def arm_with(elements):
    return HydrophoneArm(array=HydrophoneArray(elements=elements))


def wave(
    elements, bearing_deg, dip_deg=3, khz=30, start=0.03, length=0.004, seconds=0.12, rate=RATE
):
    bearing, dip = math.radians(bearing_deg), math.radians(dip_deg)
    way = (math.cos(dip) * math.cos(bearing), math.cos(dip) * math.sin(bearing), math.sin(dip))
    ages = (
        np.arange(round(seconds * rate)) / rate - start + (np.array(elements) @ way)[:, None] / 1480
    )
    swell = np.clip(ages / 1e-4, 0, 1) * np.clip((length - ages) / 1e-4, 0, 1)
    return 0.2 * swell * np.sin(math.tau * 1000 * khz * ages + 1)


def noisy(samples, level=0.002, seed=0):
    return (samples + np.random.default_rng(seed).normal(0, level, samples.shape)).astype(
        np.float32
    )
