"""Finds placards' symbols: patches of ink on a light board, which a network then names."""

from pilothouse.perception.vision.boxes import Box, Found, Window
from pilothouse.perception.vision.networks import BACKGROUND, LEAST_CONFIDENCE, OTHER, Network
from pilothouse.perception.vision.regions import inkiness, standing_out
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.raw_messages import Picture, Pixels

_LEAST_SIDE = 6
# Holes, windows and unlit panels all look like one.
HOLE_LIKE = "black rectangle"


def propose(picture: Picture, most: int) -> list[Box]:
    return standing_out(inkiness(picture), _LEAST_SIDE, most)


def read_symbol(
    network: Network, pixels: Pixels, box: Box, zoom: float | None = None
) -> Found | None:
    """The label is a colour and a shape. It is unknown for a symbol that cannot be made out."""
    shape, color = network.look_at(pixels, box, zoom)
    if shape.label == BACKGROUND:
        return None
    confidence = 0.0 if shape.label == OTHER else shape.confidence * color.confidence
    label = f"{color.label} {shape.label}" if confidence >= LEAST_CONFIDENCE else UNKNOWN
    return Found(box, label, confidence)


def find_symbols(network: Network, pixels: Pixels, part: Window, most: int) -> list[Found]:
    """Looks for them in a part of the frame, and names them from the frame itself."""
    boxes = (part.in_frame(box) for box in propose(part.picture, most))
    return best_of([found for box in boxes if (found := read_symbol(network, pixels, box))])


def best_of(candidates: list[Found]) -> list[Found]:
    """Of those that lie on one another, the surest."""
    kept: list[Found] = []
    for found in sorted(candidates, key=lambda each: -each.confidence):
        box = found.box
        if all(max(box.share_under(each.box), each.box.share_under(box)) < 0.5 for each in kept):
            kept.append(found)
    return kept
