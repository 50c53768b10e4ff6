"""Names a buoy's colour, and finds buoys in a frame with no help from the LiDAR."""

import cv2
import numpy as np

from pilothouse.perception.vision.boxes import Box, Found, crop, window
from pilothouse.perception.vision.color_table import ColorTable
from pilothouse.perception.vision.networks import (
    BACKGROUND,
    CELL,
    LEAST_CONFIDENCE,
    STRIP_COLUMNS,
    STRIP_ROWS,
    Network,
    Networks,
)
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.raw_messages import Picture, Pixels, Singles

_LEAST_CHANCE, _LEAST_PEAK, _SURELY_AFLOAT = 0.25, 0.5, 0.9
# A pixel is the buoy's if it is within this multiple of its distance from the water's colour.
_EDGE_AT = 1.2
# Shade changes a buoy's brightness far more than its tint.
_TINT_FIRST = np.array([(0.25, 0.25, 0.25), (1.0, -0.5, -0.5), (0.0, 0.9, -0.9)])
_PIXELS_HIGH = 36


class BuoyColors:
    def __init__(self, networks: Networks, table: ColorTable) -> None:
        self.networks, self.table = networks, table

    def read(self, pixels: Pixels, box: Box, zoom: float | None = None) -> Found | None:
        """None if it shows no buoy. The table, which a person has taught, overrules the network."""
        network = self.networks.color
        square = crop(pixels, box.grown(zoom or network.design.zoom), network.design.side)
        if taught := self.table.name(square):
            return Found(box, *taught)
        (chances,) = network.chances(square)
        if chances.pop(BACKGROUND) > 0.5:
            return None
        label = max(chances, key=chances.__getitem__)
        return Found(box, label if chances[label] >= LEAST_CONFIDENCE else UNKNOWN, chances[label])


def survey(network: Network, picture: Picture) -> Singles:
    """For each cell of a picture of any size, the chances of a buoy and of a larger thing."""
    height, width = picture.shape[:2]
    padding = (0, -height % STRIP_ROWS, 0, -width % STRIP_COLUMNS)
    padded = np.asarray(cv2.copyMakeBorder(picture, *padding, cv2.BORDER_REPLICATE), np.uint8)
    strips = [
        np.hstack([network.run(tile) for tile in np.hsplit(strip, strip.shape[1] // STRIP_COLUMNS)])
        for strip in np.vsplit(padded, len(padded) // STRIP_ROWS)
    ]
    return np.vstack(strips)[: -(-height // CELL), : -(-width // CELL)]


def propose(chances: Singles) -> list[tuple[Box, float]]:
    """Rough boxes in the surveyed picture's pixels, with their chances, the likeliest first."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((chances > _LEAST_CHANCE).view(np.uint8))
    found = []
    for label, (left, top, width, height, _) in enumerate(stats[1:].tolist(), start=1):
        cells = np.s_[top : top + height, left : left + width]
        own = chances[cells] * (labels[cells] == label)
        rows, columns = (own.sum(axis=axis) / own.sum() for axis in (1, 0))
        x, y = (
            CELL * (start + 0.5 + each @ np.arange(len(each)))
            for start, each in ((left, columns), (top, rows))
        )
        # A cell counts as soon as a buoy touches it, so the cells overstate its size.
        across, down = (CELL * max(0.8, side - 0.8) / 2 for side in (width, height))
        found.append(
            (Box(*map(float, (x - across, y - down, x + across, y + down))), float(own.max()))
        )
    return sorted((each for each in found if each[1] > _LEAST_PEAK), key=lambda each: -each[1])


def tightened(pixels: Pixels, rough: Box, slack: float) -> Box:
    """The whole of the buoy, down to its waterline, from a box that is `slack` pixels out."""
    box = _outlined(pixels, rough, slack)
    # The network may have marked only a piece of one that is close by.
    cut_short = box.top < rough.top - slack + 2 or box.bottom > rough.bottom + slack - 2
    return _outlined(pixels, box, box.height) if cut_short and box.height > 3 * slack else box


def _outlined(pixels: Pixels, rough: Box, slack: float) -> Box:
    left, top, right, bottom = rough
    step, beside = (
        max(1, int(rough.height / _PIXELS_HIGH)),
        min(slack, rough.width + 6) + 0.3 * rough.width,
    )
    close = window(
        pixels, Box(left - 2 * beside, top - slack, right + 2 * beside, bottom + slack), step
    )
    if min(close.picture.shape[:2]) < 4:
        return rough
    colors = cv2.transform(close.picture.astype(np.float32), _TINT_FIRST)
    rows, columns = (
        np.abs(start + step * np.arange(count) + 0.5 - middle)
        for start, count, middle in zip(
            (close.top, close.left), colors.shape, rough.middle[::-1], strict=False
        )
    )
    # Row by row, as it may stand before water, shore and sky.
    aside = columns > min(rough.width / 2 + beside, columns.max() - 1)
    behind = np.median(colors[:, aside], axis=1)[:, None]
    middle = np.ix_(rows <= max(step, rough.height / 4), columns <= max(step, rough.width / 3))
    if not colors[middle].size:
        return rough
    # A slim buoy may not fill even the middle, so the half that is least like water is taken.
    odd = np.linalg.norm((colors - behind)[middle], axis=2)
    own = np.median(colors[middle][odd >= np.median(odd)], axis=0)
    from_own, from_behind = (np.linalg.norm(colors - each, axis=2) for each in (own, behind))
    mask = (from_own < _EDGE_AT * from_behind) & (from_own < np.linalg.norm(own - behind, axis=2))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(
        (mask & ~aside).view(np.uint8), connectivity=4
    )
    counts = np.bincount(labels[middle].ravel(), minlength=2)[1:]
    left, top, width, height, _ = stats[min(len(stats) - 1, counts.argmax() + 1)].tolist()
    if not counts.any() or height * step < 0.3 * rough.height:
        return rough
    return close.in_frame(Box(left, top, left + width, top + height))


def confirm(
    colors: BuoyColors, pixels: Pixels, rough: list[tuple[Box, float]], step: float
) -> list[Found]:
    """A thing that surely floats is kept though its colour cannot be read.

    `step` is how many of the frame's pixels made one of those surveyed.
    """
    found: list[Found] = []
    for box, chance in (
        (tightened(pixels, box, 0.8 * CELL * step), chance) for box, chance in rough
    ):
        if all(box.share_under(each.box) < 0.4 for each in found):
            nameless = Found(box, UNKNOWN, 0.0) if chance > _SURELY_AFLOAT else None
            if buoy := colors.read(pixels, box) or nameless:
                found.append(buoy)
    return found
