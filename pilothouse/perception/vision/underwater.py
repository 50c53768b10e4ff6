"""Clears underwater frames, and finds rings, a shape and a line's segments, after Bruce's III.C."""

from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np

from pilothouse.perception.vision import symbols
from pilothouse.perception.vision.boxes import Box, Found
from pilothouse.perception.vision.networks import BACKGROUND, LEAST_CONFIDENCE, OTHER, Network
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.payload_messages import SEGMENT
from pilothouse.world.raw_messages import Picture

RING = "ring"
# The haze is smooth, and is judged on a frame this wide.
_COARSE_WIDTH = 40
_HAZE_REMOVED, _LEAST_CLEAR = 0.7, 0.3
_MOST_GAIN, _MIDDLE_GREY = 3.0, 110.0
# A patch's warmth must pass this many times the frame's own spread, and this many grey levels.
_SPREADS, _LEAST_WARMTH = 5.5, 12.0
_MOST_PATCHES, _MOST_SHAPES = 40, 3
# From this many pixels across, a ring's hole would show.
_OPEN_FROM = 14


def restore(picture: Picture) -> Picture:
    """Takes out the haze by the dark channel of blue and green, and then the colour cast."""
    height, width = picture.shape[:2]
    size = (_COARSE_WIDTH, max(1, _COARSE_WIDTH * height // width))
    coarse = cv2.resize(picture, size, interpolation=cv2.INTER_AREA).astype(np.float32)
    # He's rule takes the brightest of the haze, which here would be a white board.
    veil = np.median(coarse.reshape(-1, 3), axis=0).clip(1)
    darkest = cv2.erode((coarse[..., :2] / veil[:2]).min(axis=2), np.ones((5, 5), np.uint8))
    clear = cv2.blur((1 - _HAZE_REMOVED * darkest).clip(_LEAST_CLEAR, 1), (9, 9))
    gains = (_MIDDLE_GREY / veil).clip(0, _MOST_GAIN * _MIDDLE_GREY / veil.max())
    # The red that is left is mostly noise, so its detail is not lifted with its level.
    matrix = np.c_[np.diag(gains.clip(0, 1.5 * gains.min())), np.zeros(3)]
    matrix[:, 3] = -matrix[:, :3] @ veil
    detail = cv2.transform(picture.astype(np.float32), matrix)
    stretch = cv2.resize(cv2.merge([1 / clear] * 3), (width, height))
    return np.asarray((detail * stretch + _MIDDLE_GREY).clip(0, 255), dtype=np.uint8)


def find_rings(restored: Picture) -> list[Found]:
    """Rings are yellow to red. One that is seen edge on is an upright bar."""
    found = []
    for box, contour, fill, confidence in _warm_patches(restored):
        thinnest = min(cv2.minAreaRect(contour)[1])
        solid = thinnest >= max(_OPEN_FROM, 0.5 * box.height) and fill > 0.9
        if not solid and box.height >= 0.7 * box.width:
            found.append(Found(box, RING, confidence))
    return found


def find_on_seabed(network: Network, restored: Picture) -> list[Found]:
    """Shapes on light boards, whose colours the water hides, and a line's orange segments."""
    found = [
        Found(box, SEGMENT, confidence)
        for box, contour, fill, confidence in _warm_patches(restored)
        if fill > 0.7 and max(sides := cv2.minAreaRect(contour)[1]) > 2 * min(sides) + 2
    ]
    segments, shapes = [each.box for each in found], []
    half = np.asarray(cv2.pyrDown(restored), dtype=np.uint8)
    for small in symbols.propose(half, _MOST_SHAPES + len(segments)):
        box = Box(*(2 * edge for edge in small))
        if _is_whole(box, restored) and all(box.overlap(each) < 0.3 for each in segments):
            (label, confidence), _ = network.look_at(restored, box)
            if label != BACKGROUND:
                sure = label != OTHER and confidence >= LEAST_CONFIDENCE
                shapes.append(Found(box, label if sure else UNKNOWN, confidence * sure))
    return found + symbols.best_of(shapes)


def _warm_patches(restored: Picture) -> Iterator[tuple[Box, Any, float, float]]:
    """Each with its contour, the share of that which it fills, and a confidence."""
    warmth = cv2.transform(cv2.blur(restored, (3, 3)), np.array([[-0.5, 0.2, 0.3, 100.0]]))
    # The water's own tint changes slowly across the frame.
    tint = cv2.medianBlur(np.ascontiguousarray(warmth[::12, ::12]), 11)
    warmth = cv2.addWeighted(warmth, 1, cv2.resize(tint, warmth.shape[::-1]), -1, usual := 100)
    spread = 1.48 * float(np.median(np.abs(warmth[::8, ::8].astype(int) - usual)))
    least = max(_LEAST_WARMTH, _SPREADS * spread)
    mask = cv2.threshold(warmth, usual + least, 1, cv2.THRESH_BINARY)[1]
    contours = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    for contour in sorted(contours, key=len, reverse=True)[:_MOST_PATCHES]:
        left, top, width, height = cv2.boundingRect(contour)
        patch = warmth[top : top + height, left : left + width]
        peak = float(patch.max()) - usual
        # Its true edge is at half its own strength, whatever the blur.
        core = (patch > usual + max(least, peak / 2)).astype(np.uint8)
        x, y, across, down = cv2.boundingRect(core)
        box = Box(left + x, top + y, left + x + across, top + y + down)
        if max(across, down) >= 5 and _is_whole(box, restored):
            hull = cv2.convexHull(cv2.findNonZero(core))
            covered = cv2.fillConvexPoly(np.zeros_like(core), hull, (1,))
            yield box, hull, float(core.sum() / covered.sum()), 1 - 0.5 ** (peak / least)


def _is_whole(box: Box, picture: Picture) -> bool:
    return box.within(Box(2, 2, picture.shape[1] - 2, picture.shape[0] - 2)) == box
