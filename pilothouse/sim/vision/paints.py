"""What things look like: their paints, in linear blue, green and red, and their symbols."""

import math

import numpy as np

from pilothouse.sim.intersections import Triple
from pilothouse.world.compiled import Floats

PAINTS: dict[str, Triple] = {
    "red": (0.03, 0.025, 0.7),
    "green": (0.14, 0.42, 0.02),
    "blue": (0.62, 0.13, 0.015),
    "yellow": (0.025, 0.62, 0.82),
    "orange": (0.015, 0.2, 0.9),
    "white": (0.85, 0.85, 0.85),
    "black": (0.016, 0.014, 0.014),
}
# Rust and weed, for a buoy that shows no colour.
WEATHERED: Triple = (0.07, 0.11, 0.14)
# A camera's filters overlap, so that a bright lamp leaks into every channel and goes white.
LAMPS: dict[str, Triple] = {
    "red": (0.03, 0.04, 1.0),
    "green": (0.14, 1.0, 0.04),
    "blue": (1.0, 0.13, 0.02),
    "yellow": (0.05, 0.8, 1.0),
    "white": (2.0, 2.0, 2.0),
    "black": (0.0, 0.0, 0.0),
}
# What is left of a symbol that cannot be read.
SMUDGE = "smudge"


def outline(shape: str, spin: float = 0.0, arm: float = 0.17) -> Floats:
    """About a unit across, as right and up, and closed. `arm` is half a cruciform's stroke."""
    if shape == "cruciform":
        corners = [(0.5 + arm * 1j * side) for side in (-1, 1)] + [arm + arm * 1j]
        points = np.array([corner * 1j**turn for turn in range(4) for corner in corners])
    elif shape == "triangle":
        points = np.array([0.5 - 0.43j, 0.45j, -0.5 - 0.43j])
    elif shape == "rectangle":
        points = np.array([0.5 + 0.375j, -0.5 + 0.375j, -0.5 - 0.375j, 0.5 - 0.375j])
    else:
        angles = np.linspace(0, math.tau, 32, endpoint=False)
        lumps = 0.12 * np.sin(2 * angles) + 0.1 * np.sin(5 * angles + 1) - 0.12
        points = (0.5 + lumps * (shape == SMUDGE)) * np.exp(1j * angles)
    points = np.append(points, points[0]) * np.exp(1j * spin)
    return np.column_stack([points.real, points.imag])
