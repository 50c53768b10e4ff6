"""Turns docks, targets and boats in a frame into rows of obstacles along their near edges."""

import cv2
import numpy as np

from pilothouse.perception.vision.boxes import Box, Found, Window
from pilothouse.perception.vision.networks import CELL
from pilothouse.perception.vision.ranging import waterline, waterline_noise
from pilothouse.perception.vision.viewpoint import Viewpoint
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import Sighting
from pilothouse.world.raw_messages import Singles

OBSTACLE = "obstacle"
# The waterline alone is too poor a guide beyond this many camera heights.
_REACH = 14.0
_APART = 1.0
_LEAST_CELLS, _LEAST_PEAK = 8, 0.85


def find_large(
    view: Viewpoint, part: Window, cover: Singles, pose: Pose
) -> list[tuple[Found, Sighting]]:
    """`cover` is the share of each of the window's cells that such a thing fills."""
    reach, seen = min(view.camera.range, _REACH * view.height), []
    _, labels, stats, _ = cv2.connectedComponentsWithStats((cover > 0.5).view(np.uint8))
    for label in np.flatnonzero(stats[1:, cv2.CC_STAT_AREA] >= _LEAST_CELLS) + 1:
        own, last = labels == label, Point(np.inf, np.inf)
        for column in np.flatnonzero(own.any(axis=0)) if cover[own].max() > _LEAST_PEAK else ():
            lowest = int(np.flatnonzero(own[:, column])[-1])
            # At the strip's foot, the thing goes on nearer, and cannot be ranged.
            if lowest == len(cover) - 1:
                continue
            edge = lowest + float(cover[lowest : lowest + 2, column].sum())
            x, y, *_ = part.in_frame(Box(CELL * (int(column) + 0.5), CELL * edge, 0, 0))
            foot = waterline(view, x, y)
            if foot and view.point.distance_to(foot) < reach and foot.distance_to(last) > _APART:
                last, place = foot, foot.moved(view.point.bearing_to(foot), _APART / 4)
                noise = 1.3 * waterline_noise(view, view.point.distance_to(foot))
                sighting = Sighting(*pose.to_body(place), noise, _APART / 2)
                seen.append((Found(Box(x - 3, y - 6, x + 3, y), OBSTACLE, 0.5), sighting))
    return seen
