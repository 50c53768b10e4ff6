"""Stands in for the LiDAR: ranges what a camera finds, by its waterline and its known size."""

import math

import cv2
import numpy as np

from pilothouse.perception.vision import buoys
from pilothouse.perception.vision.boxes import Box, Found, window
from pilothouse.perception.vision.large import find_large
from pilothouse.perception.vision.networks import CELL, STRIP_COLUMNS, STRIP_ROWS
from pilothouse.perception.vision.ranging import EDGE_PIXELS, spans, waterline, waterline_noise
from pilothouse.perception.vision.viewpoint import Viewpoint
from pilothouse.world.geometry import Pose
from pilothouse.world.messages import UNKNOWN, Sighting

# RobotX's heights above the water, and by what share one buoy's may differ.
_SIZES = {"marker": (1.1, 0.08), "totem": (1.2, 0.08), "ball": (0.45, 0.35)}
# Width over height: above the first is a ball, and under the second a totem.
_BALL_FROM, _TOTEM_UNDER = 0.85, 0.45
_LEAST_HEIGHT, _MOST_HEIGHT, _LEAST_WIDTH, _MOST_WIDTH = 0.1, 3.2, 0.22, 1.5
# Of the range: a box may take in some reflection, or miss a collar.
_SLIP = 0.04
_ROWS_OF_SHORE = 28
_MOST_CONFIRMED = 12


class Lookout:
    def __init__(self, colors: buoys.BuoyColors, buoy_scale: float) -> None:
        self._colors, self._scale = colors, buoy_scale

    def scan(self, view: Viewpoint, pose: Pose) -> list[tuple[Found, Sighting]]:
        if (strip := strip_of(view)) is None:
            return []
        part = window(view.pixels, *strip)
        chances = buoys.survey(self._colors.networks.afloat, part.picture)
        rough = [(part.in_frame(box), chance) for box, chance in buoys.propose(chances[..., 0])]
        rough = [each for each in rough if self._may_float(view, each[0])][:_MOST_CONFIRMED]
        inside = Box(2, 0, view.lens.width - 2, strip[0].bottom - CELL * part.step)
        confirmed = buoys.confirm(self._colors, view.pixels, rough, part.step)
        seen = [
            (found, sighting)
            for found in confirmed
            if found.box.within(inside) == found.box
            and not any(_mirrors(found.box, each.box) for each in confirmed)
            and self._may_float(view, found.box)
            and (sighting := self._range(view, found, pose, found.box.top > part.top))
        ]
        # A buoy that is close by fills as much of the frame as a dock does.
        near_a_buoy = cv2.dilate(chances[..., 0], np.ones((5, 5), np.uint8))
        return seen + find_large(view, part, chances[..., 1] * (near_a_buoy < 0.5), pose)

    def _may_float(self, view: Viewpoint, box: Box) -> bool:
        foot = waterline(view, box.middle[0], box.bottom)
        if foot is None or (distance := view.point.distance_to(foot)) > 1.5 * view.camera.range:
            return False
        width, height = (distance * each for each in spans(view, box))
        return _LEAST_HEIGHT * self._scale < height < _MOST_HEIGHT and width < _MOST_WIDTH

    def _range(self, view: Viewpoint, found: Found, pose: Pose, whole: bool) -> Sighting | None:
        box, eye_height = found.box, view.height
        foot = waterline(view, box.middle[0], box.bottom)
        if foot is None:
            return None
        (wide, tall), near = spans(view, box), view.point.distance_to(foot)
        distance, noise = near * (1 + wide / 2), waterline_noise(view, near)
        # Seen from above, its own depth adds to its height in the frame.
        tall = max(1e-6, tall - 0.7 * wide * eye_height / near)
        slimness = wide / tall
        kind = "ball" if slimness > _BALL_FROM else "totem" if slimness < _TOTEM_UNDER else "marker"
        height, spread = _SIZES[kind]
        by_size = self._scale * height / tall
        size_noise = by_size * math.hypot(spread, 2 * EDGE_PIXELS / box.height)
        # A buoy of another size than was said is ranged by its waterline alone.
        if whole and abs(by_size - distance) < 2.5 * math.hypot(noise, size_noise):
            share = noise**2 / (noise**2 + size_noise**2)
            distance, noise = distance + share * (by_size - distance), size_noise * math.sqrt(share)
        noise = math.hypot(noise, _SLIP * distance)
        if distance > view.camera.range or wide * distance < _LEAST_WIDTH * self._scale:
            return None
        place = view.point.moved(view.point.bearing_to(foot), distance)
        kind = kind if whole else UNKNOWN
        return Sighting(*pose.to_body(place), noise, wide * distance / 2, kind, found.label)


def strip_of(view: Viewpoint) -> tuple[Box, int] | None:
    """The part of the frame that the network takes, with the horizon near its top, and its step."""
    width, height = view.lens.width, view.lens.height
    rows, step = np.linspace(0, height, 91), max(1, round(width / STRIP_COLUMNS))
    dips = view.rays(*((width / 2, y) for y in rows))[:, 2]
    if not len(wet := np.flatnonzero(dips > 0)):
        return None
    top = max(0.0, rows[wet[0]] - _ROWS_OF_SHORE * step)
    return Box(0, int(top), width, min(height, int(top) + STRIP_ROWS * step)), step


def _mirrors(box: Box, above: Box) -> bool:
    """Whether it lies where another's reflection would."""
    x, y = box.middle
    return above.left < x < above.right and above.bottom < y < above.bottom + above.height
