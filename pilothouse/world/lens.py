"""Turns directions into pixels and back, by OpenCV's pinhole and fisheye models.

OpenCV's own functions stop at 180 degrees, and put what is behind the camera into its frame.
A direction is forward, right and down. The middle of the first pixel is at 0, 0.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pilothouse.world.cameras import Camera
from pilothouse.world.compiled import Floats, compiled

_REFINEMENTS = 12
# Far outside the frame, the distortion's polynomial folds back into it.
_TRUSTED_BEYOND_CORNERS = 1.15


class Lens(NamedTuple):
    width: int
    height: int
    fisheye: bool
    fx: float
    fy: float
    cx: float
    cy: float
    distortion: tuple[float, float, float, float, float] = (0.0, 0.0, 0.0, 0.0, 0.0)
    # Off the axis, beyond which nothing is projected.
    widest: float = math.pi

    def project(self, directions: Floats) -> Floats:
        """NaN for a direction that is far out of view."""
        return _project(self, directions)

    def rays(self, pixels: Floats) -> Floats:
        """Unit directions."""
        return _rays(self, pixels)


@lru_cache(maxsize=64)
def lens_of(camera: Camera, shape: tuple[int, ...] | None = None) -> Lens:
    """`shape` is a frame's rows and columns, if the driver has scaled it."""
    (width, height), half = camera.resolution, math.radians(camera.fov_deg) / 2
    fx = fy = width / 2 / (half if camera.is_fisheye else math.tan(half))
    cx, cy, given = (width - 1) / 2, (height - 1) / 2, [0.0] * 5
    if known := camera.calibration:
        fx, fy, cx, cy = known.fx, known.fy, known.cx, known.cy
        given[: len(known.distortion)] = known.distortion
    rows, columns = shape[:2] if shape else (height, width)
    across, down = columns / width, rows / height
    centre = (cx + 0.5) * across - 0.5, (cy + 0.5) * down - 0.5
    k1, k2, k3, k4, k5 = given
    lens = Lens(
        columns, rows, camera.is_fisheye, fx * across, fy * down, *centre, (k1, k2, k3, k4, k5)
    )
    corners = np.array([(x, y) for x in (0.0, columns) for y in (0.0, rows)])
    widest = _TRUSTED_BEYOND_CORNERS * float(np.arccos(lens.rays(corners)[:, 0]).max())
    return lens._replace(widest=math.pi if lens.fisheye and half > 1.5 else widest)


@compiled
def _project(lens: Lens, directions: Floats) -> Floats:
    pixels = np.full((len(directions), 2), np.nan)
    for row in range(len(directions)):
        forward, right, down = directions[row, 0], directions[row, 1], directions[row, 2]
        aside = math.hypot(right, down)
        off_axis = math.atan2(aside, forward)
        if off_axis > lens.widest or not (lens.fisheye or off_axis < 1.55):
            continue
        if lens.fisheye:
            scale = off_axis * _bulge(lens, off_axis) / max(aside, 1e-12)
            x, y = scale * right, scale * down
        else:
            x, y = right / forward, down / forward
            scale, shift_x, shift_y = _bend(lens, x, y)
            x, y = scale * x + shift_x, scale * y + shift_y
        pixels[row, 0], pixels[row, 1] = lens.cx + lens.fx * x, lens.cy + lens.fy * y
    return pixels


@compiled
def _rays(lens: Lens, pixels: Floats) -> Floats:
    rays = np.empty((len(pixels), 3))
    passes = _REFINEMENTS if max(lens.distortion) or min(lens.distortion) else 0
    for row in range(len(pixels)):
        x, y = (pixels[row, 0] - lens.cx) / lens.fx, (pixels[row, 1] - lens.cy) / lens.fy
        if lens.fisheye:
            off_axis = seen = math.hypot(x, y)
            for _ in range(passes):
                off_axis = seen / _bulge(lens, off_axis)
            scale = math.sin(off_axis) / max(seen, 1e-12)
            rays[row] = (math.cos(off_axis), scale * x, scale * y)
        else:
            right, down = x, y
            for _ in range(passes):
                scale, shift_x, shift_y = _bend(lens, right, down)
                right, down = (x - shift_x) / scale, (y - shift_y) / scale
            length = math.sqrt(1 + right * right + down * down)
            rays[row] = (1 / length, right / length, down / length)
    return rays


@compiled
def _bulge(lens: Lens, off_axis: float) -> float:
    k1, k2, k3, k4, _ = lens.distortion
    square = off_axis * off_axis
    return max(0.1, 1 + square * (k1 + square * (k2 + square * (k3 + square * k4))))


@compiled
def _bend(lens: Lens, x: float, y: float) -> tuple[float, float, float]:
    """The radial scale, and the tangential shift."""
    k1, k2, p1, p2, k3 = lens.distortion
    square = x * x + y * y
    return (
        max(0.1, 1 + square * (k1 + square * (k2 + square * k3))),
        2 * p1 * x * y + p2 * (square + 2 * x * x),
        2 * p2 * x * y + p1 * (square + 2 * y * y),
    )
