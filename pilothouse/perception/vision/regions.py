"""Proposes patches that stand out from an even surround, as MIT-Olin's placard detector does."""

from itertools import chain, zip_longest

import cv2
import numpy as np

from pilothouse.perception.vision.boxes import Box
from pilothouse.perception.vision.extremal import extremal_regions
from pilothouse.world.compiled import Floats
from pilothouse.world.raw_messages import Picture

_LEAST_SCORE = 0.75
# What the unevenness of a surround is never less than, in grey levels.
_GRAIN = 10.0
_SAME_REGION = 0.45


def inkiness(picture: Picture) -> Picture:
    """High for black and for any strong colour, and low for white."""
    blue, green, red = cv2.split(picture)
    return np.asarray(cv2.bitwise_not(cv2.min(blue, cv2.min(green, red))), dtype=np.uint8)


def brightness(picture: Picture) -> Picture:
    blue, green, red = cv2.split(picture)
    return np.asarray(cv2.max(blue, cv2.max(green, red)), dtype=np.uint8)


def chroma(picture: Picture) -> Picture:
    return np.asarray(cv2.subtract(brightness(picture), ~inkiness(picture)), dtype=np.uint8)


def standing_out(channel: Picture, least_side: int, most: int, tallness: float = 0.0) -> list[Box]:
    """Regions that are higher than all round them, the clearest first.

    `tallness` is the least height for their width.
    """
    if min(channel.shape) < least_side + 2:
        return []
    # Stretched, so that the exposure does not matter, though not so far as to make noise count.
    low, high = cv2.minMaxLoc(channel)[:2]
    gain = 255 / max(high - low, 50.0)
    channel = np.asarray(cv2.convertScaleAbs(channel, alpha=gain, beta=-low * gain), np.uint8)
    edges = extremal_regions(channel, least_side)
    edges = edges[edges[:, 3] - edges[:, 1] >= tallness * (edges[:, 2] - edges[:, 0])]
    scores, chosen = _scores(channel, edges), list[Box]()
    while len(chosen) < most and scores.max(initial=0) > _LEAST_SCORE:
        best = edges[scores.argmax()]
        chosen.append(Box(*best.tolist()))
        shared = np.minimum(edges[:, 2:], best[2:]) - np.maximum(edges[:, :2], best[:2])
        both = shared.clip(0).prod(axis=1)
        either = (edges[:, 2:] - edges[:, :2]).prod(axis=1) + chosen[-1].area - both
        scores[both > _SAME_REGION * either] = 0
    return chosen


def in_turn(lists: list[list[Box]], most_overlap: float) -> list[Box]:
    """The first of each list, then the second of each, without repeats."""
    chosen: list[Box] = []
    for box in chain.from_iterable(zip_longest(*lists)):
        if box and all(box.overlap(each) < most_overlap for each in chosen):
            chosen.append(box)
    return chosen


def _scores(channel: Picture, edges: Floats) -> Floats:
    """The step from a region's middle to the band round it, over that band's unevenness."""
    sums, squares = cv2.integral2(channel, sdepth=cv2.CV_64F)
    sides = np.tile(edges[:, 2:] - edges[:, :2], 2) * (-1, -1, 1, 1)

    def totals(share: float, pixels: float) -> Floats:
        box = np.rint(edges + share * sides + pixels * np.sign(sides))
        x0, y0, x1, y1 = box.clip(0, channel.shape[::-1] * 2).astype(int).T
        inside = [t[y1, x1] - t[y0, x1] - t[y1, x0] + t[y0, x0] for t in (sums, squares)]
        return np.array([(x1 - x0) * (y1 - y0), *inside])

    middle, whole = totals(-0.33, 0.5), totals(0.0, 0.0)
    band = totals(0.1, 1.5) - whole
    count = band[0].clip(1)
    mean = band[1] / count
    spread = np.sqrt((band[2] / count - mean**2).clip(0))
    # The whole box counts too, or one that noise has loosened would do as well as the true one.
    rises = [(each[1] / each[0].clip(1) - mean).clip(0) for each in (middle, whole)]
    step: Floats = np.sqrt(rises[0] * rises[1]) / (spread + _GRAIN)
    # Of two that are as clear, the larger is the likelier to be wanted.
    return step * np.abs(sides[:, 0] * sides[:, 1]) ** 0.1 / 1.5
