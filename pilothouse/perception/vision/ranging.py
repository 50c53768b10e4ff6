"""What one camera can tell of distance and size, given that things float on the water."""

import math

import numpy as np

from pilothouse.perception.vision.boxes import Box
from pilothouse.perception.vision.viewpoint import Viewpoint
from pilothouse.world.geometry import Point

# The likely errors of a box's edge, of a buoy's height on the waves, and of the attitude.
EDGE_PIXELS, _BOB, _TILT_ERROR = 0.8, 0.07, math.radians(0.12)
_LEAST_DIP = 0.003


def waterline(view: Viewpoint, x: float, y: float) -> Point | None:
    """Where a pixel lies on the water. None above the horizon."""
    north, east, down = view.rays((x, y))[0].tolist()
    if down < _LEAST_DIP:
        return None
    reach = view.height / down
    return Point(view.point.north + reach * north, view.point.east + reach * east)


def waterline_noise(view: Viewpoint, distance: float) -> float:
    dip_error = math.hypot(_TILT_ERROR, EDGE_PIXELS / view.lens.fy)
    return distance * math.hypot(_BOB, dip_error * distance) / view.height


def spans(view: Viewpoint, box: Box) -> tuple[float, float]:
    """A box's width and its height, each as a share of its level distance."""
    x, y = box.middle
    rays = view.rays((box.left, y), (box.right, y), (x, box.top), (x, box.bottom))
    level = rays / np.hypot(rays[:, :1], rays[:, 1:2]).clip(1e-6)
    return float(np.linalg.norm(level[0, :2] - level[1, :2])), float(level[3, 2] - level[2, 2])
