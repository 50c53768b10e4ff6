"""Rectangles in a frame, and the pixels under them."""

import math
from typing import NamedTuple, cast

import cv2
import numpy as np

from pilothouse.world.raw_messages import Picture, Pixels


class Box(NamedTuple):
    """Edges, in pixels from the frame's top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def of(cls, pixels: Pixels) -> "Box":
        return cls(0, 0, pixels.shape[1], pixels.shape[0])

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def area(self) -> float:
        return max(0.0, self.width) * max(0.0, self.height)

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, times: float) -> "Box":
        (x, y), across, down = self.middle, times * self.width / 2, times * self.height / 2
        return Box(x - across, y - down, x + across, y + down)

    def within(self, other: "Box") -> "Box":
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def share_under(self, other: "Box") -> float:
        return self.within(other).area / max(1e-9, self.area)

    def overlap(self, other: "Box") -> float:
        """The area in both, as a share of the area in either."""
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        if across <= 0 or down <= 0:
            return 0.0
        shared = across * down
        return shared / max(1e-9, self.area + other.area - shared)


class Found(NamedTuple):
    """The label is 'unknown' when the confidence is too low to give one."""

    box: Box
    label: str
    confidence: float


class Window(NamedTuple):
    """Every `step`th pixel of a part of a frame."""

    picture: Picture
    left: float
    top: float
    step: float

    def in_frame(self, box: Box) -> Box:
        step = self.step
        left, top = self.left - (step - 1) / 2, self.top - (step - 1) / 2
        return Box(*(start + step * edge for start, edge in zip((left, top) * 2, box, strict=True)))


def window(pixels: Pixels, box: Box, step: int = 1) -> Window:
    left, top, right, bottom = box.within(Box.of(pixels))
    left, top = int(left), int(top)
    rows = slice(top, max(top, math.ceil(bottom)), step)
    columns = slice(left, max(left, math.ceil(right)), step)
    return Window(np.ascontiguousarray(pixels[rows, columns]), left, top, step)


def crop(pixels: Pixels, box: Box, side: int) -> Picture:
    """Stretched to a square. Where it leaves the frame, the frame's edge is repeated."""
    (height, width), spans, cuts = pixels.shape[:2], [], []
    for start, end, limit in ((box.top, box.bottom, height), (box.left, box.right, width)):
        step = max(1, int((end - start) / (1.5 * side)))
        wanted = np.arange(round(start), max(round(end), round(start) + 1), step)
        inside = wanted[(wanted >= 0) & (wanted < limit)]
        first, last = inside[[0, -1]] if len(inside) else wanted[[0, 0]].clip(0, limit - 1)
        cuts.append(slice(first, last + 1, step))
        spans.append(((wanted - first) // step).clip(0, (last - first) // step))
    return resized(pixels[cuts[0], cuts[1]].take(spans[0], 0).take(spans[1], 1), side, side)


def resized(picture: Picture, width: int, height: int) -> Picture:
    shrinks = picture.shape[0] * picture.shape[1] > width * height
    way = cv2.INTER_AREA if shrinks else cv2.INTER_LINEAR
    return cast(Picture, cv2.resize(picture, (width, height), interpolation=way))
