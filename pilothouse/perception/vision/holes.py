"""Finds the holes in a target: dark, even, four-sided patches on a light face."""

import cv2
import numpy as np

from pilothouse.perception.vision.boxes import Box, Found, Window, window
from pilothouse.perception.vision.regions import brightness, standing_out
from pilothouse.world.raw_messages import Pixels

HOLE = "hole"
_LEAST_SIDE = 5
# A hole's brightness, as a share of the face's.
_DARKER_THAN = 0.62
_LEAST_SQUARENESS = 0.84
_PIXELS_ACROSS = 40


def find_holes(pixels: Pixels, part: Window, most: int) -> list[Found]:
    rough = standing_out(~brightness(part.picture), _LEAST_SIDE, most)
    found: list[Found] = []
    for box in map(part.in_frame, rough):
        if all(box.overlap(each.box) < 0.3 for each in found) and (hole := _measure(pixels, box)):
            found.append(hole)
    return found


def _measure(pixels: Pixels, rough: Box) -> Found | None:
    close = window(pixels, rough.grown(1.5), max(1, int(rough.height / _PIXELS_ACROSS)))
    levels = brightness(close.picture)
    if min(levels.shape) < _LEAST_SIDE + 2:
        return None
    _, dark = cv2.threshold(levels, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(dark, connectivity=4)
    own = labels[len(labels) // 2, labels.shape[1] // 2]
    left, top, width, height, area = stats[own].tolist()
    enclosed = min(left, top, labels.shape[1] - left - width, len(labels) - top - height) > 0
    if not own or not enclosed or not 0.45 < width / height < 1.5:
        return None
    inside = (labels == own).astype(np.uint8)
    darkness = cv2.mean(levels, inside)[0] / max(1.0, cv2.mean(levels, 1 - dark)[0])
    sides = cv2.minAreaRect(cv2.findNonZero(inside))[1]
    squareness = area / min(width * height, (sides[0] + 1) * (sides[1] + 1))
    if darkness > _DARKER_THAN or squareness < _LEAST_SQUARENESS:
        return None
    box = close.in_frame(Box(left, top, left + width, top + height))
    return Found(box, HOLE, min(1.0, squareness, 1.3 - darkness))
