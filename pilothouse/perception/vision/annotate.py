"""Draws what was found on a copy of a frame."""

from collections.abc import Iterable

import cv2
import numpy as np

from pilothouse.perception.vision.boxes import Found
from pilothouse.perception.vision.large import OBSTACLE
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.raw_messages import Picture

_KNOWN, _DOUBTFUL, _SHADOW = (255, 255, 255), (0, 190, 255), (0, 0, 0)


def annotated(picture: Picture, found: Iterable[Found], scale: float = 1.0) -> Picture:
    """`scale` is the picture's size, as a share of the frame's that the boxes are in."""
    drawn, size = np.array(picture), max(0.42, picture.shape[1] / 2200)
    for each in found:
        left, top, right, bottom = (round(scale * edge) for edge in each.box)
        ink = _DOUBTFUL if each.label in (UNKNOWN, OBSTACLE) else _KNOWN
        text = {UNKNOWN: "?", OBSTACLE: ""}.get(each.label, f"{each.label} {each.confidence:.0%}")
        for color, thickness in ((_SHADOW, 3), (ink, 1)):
            cv2.rectangle(drawn, (left - 3, top - 3), (right + 2, bottom + 2), color, thickness)
        if text:
            (width, height), drop = cv2.getTextSize(text, cv2.FONT_HERSHEY_SIMPLEX, size, 1)
            x, y = max(0, min(left - 3, drawn.shape[1] - width)), max(height, top - 5 - drop)
            cv2.rectangle(drawn, (x, y - height - 1), (x + width, y + drop), _SHADOW, cv2.FILLED)
            cv2.putText(drawn, text, (x, y), cv2.FONT_HERSHEY_SIMPLEX, size, ink, 1, cv2.LINE_AA)
    return drawn
