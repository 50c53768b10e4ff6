"""Finds a light tower's panel: an upright patch that glows, or is dark in a light frame."""

from pilothouse.perception.vision.boxes import Box, Found, Window, crop
from pilothouse.perception.vision.networks import (
    BACKGROUND,
    LEAST_CONFIDENCE,
    OFF,
    WASHED_OUT,
    Network,
)
from pilothouse.perception.vision.regions import brightness, chroma, in_turn, inkiness, standing_out
from pilothouse.perception.vision.symbols import best_of
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.raw_messages import Picture, Pixels

_LEAST_SIDE, _DIMMEST_LAMP = 7, 70
# Height over width. A panel's is 2, or more from the side, but a frame may have been stretched.
_LEAST_TALLNESS = 0.9


def propose(picture: Picture, most: int) -> list[Box]:
    channels = (channel(picture) for channel in (chroma, inkiness, brightness))
    return in_turn(
        [standing_out(each, _LEAST_SIDE, most, _LEAST_TALLNESS) for each in channels], 0.7
    )[:most]


def read_panel(
    network: Network, pixels: Pixels, box: Box, zoom: float | None = None
) -> Found | None:
    ((label, confidence),) = network.look_at(pixels, box, zoom)
    if label == BACKGROUND:
        return None
    # The network makes the most of a dark crop, but no lamp is ever dark.
    if label != OFF and crop(pixels, box, 8).max() < _DIMMEST_LAMP:
        return None
    if label == WASHED_OUT:
        return Found(box, UNKNOWN, 0.0)
    return Found(box, label if confidence >= LEAST_CONFIDENCE else UNKNOWN, confidence)


def find_panels(network: Network, pixels: Pixels, part: Window, most: int) -> list[Found]:
    boxes = (part.in_frame(box) for box in propose(part.picture, most))
    return best_of([found for box in boxes if (found := read_panel(network, pixels, box))])
