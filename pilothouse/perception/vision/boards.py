"""Reads placards where the LiDAR shows something tall and wide, and places them by its returns."""

import math

import numpy as np

from pilothouse.perception.vision.boxes import Box, Found, window
from pilothouse.perception.vision.holes import find_holes
from pilothouse.perception.vision.networks import Network
from pilothouse.perception.vision.ranging import spans
from pilothouse.perception.vision.symbols import HOLE_LIKE, find_symbols
from pilothouse.perception.vision.viewpoint import Viewpoint
from pilothouse.world.compiled import Floats
from pilothouse.world.findings import Placard
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.messages import UNKNOWN, SymbolReading
from pilothouse.world.payload_messages import HoleReading

# In metres. A board stands clear of a dock's deck.
LOWEST_RETURN, _HIGHEST_BOARD, _LEAST_BOARD = 0.6, 3.5, 0.6
_SYMBOL_SIDES, _HOLE_SIDES = (0.22, 1.8), (0.1, 1.0)
_METRES_A_PIXEL, _FACE_REACH = 0.04, 0.55
_READ_WITHIN = 0.7
_MOST_BOARDS, _MOST_ON_A_BOARD = 4, 5
_LEAST_RETURNS = 6
_MOST_SLANT = math.radians(62)
# How far from its symbol a hole may be.
_HOLE_REACH = 1.4


def read_placards(
    network: Network, view: Viewpoint, tall: Floats, pose: Pose
) -> list[tuple[Found, SymbolReading]]:
    """`tall` is the north and east of returns from above a deck."""
    read, whole = [], Box(2, 2, view.lens.width - 2, view.lens.height - 2)
    for group in _wide_groups(view, tall):
        heights = np.repeat(
            [[-0.3], [-_HIGHEST_BOARD]], len(some := group[:: len(group) // 12 + 1]) + 1, 0
        )
        ends = np.vstack([some, group[-1]])
        area = view.box_round(np.hstack([np.vstack([ends, ends]), heights]))
        if area is None:
            continue
        furthest = float(np.hypot(*(group - view.point).T).max())
        part = window(view.pixels, area.grown(1.1), _step(view, furthest))
        most = _MOST_ON_A_BOARD * (1 + int(area.width / area.height))
        for found in find_symbols(network, view.pixels, part, most):
            cut_off = found.box.within(whole) != found.box
            if found.label == HOLE_LIKE or cut_off or not (face := _face(view, found.box, group)):
                continue
            color, _, shape = found.label.partition(" ")
            facing = wrap(face.heading - pose.heading)
            read.append(
                (found, SymbolReading(*pose.to_body(face.point), facing, color, shape or UNKNOWN))
            )
    return read


def read_holes(
    view: Viewpoint, placard: Placard, time: float, pose: Pose
) -> list[tuple[Found, HoleReading]]:
    """Each is placed where its ray meets the placard's plane."""
    face, distance = placard.point.facing(placard.facing), view.point.distance_to(placard.point)
    if distance > view.camera.range or not _faces(face, view):
        return []
    area = view.box_of(placard.point, _HOLE_REACH, 0.3, _HIGHEST_BOARD)
    if area is None:
        return []
    part, read = window(view.pixels, area, _step(view, 1.3 * distance)), []
    for found in find_holes(view.pixels, part, _MOST_ON_A_BOARD):
        if met := _meet(view, found.box, face):
            place, height = met
            size = spans(view, found.box)[1] * view.point.distance_to(place)
            if (
                _HOLE_SIDES[0] < size < _HOLE_SIDES[1]
                and place.distance_to(face.point) < _HOLE_REACH
            ):
                read.append((found, HoleReading(time, *pose.to_body(place), height, size)))
    return read


def _step(view: Viewpoint, distance: float) -> int:
    return max(1, int(_METRES_A_PIXEL * view.lens.fx / max(distance, 0.5)))


def _wide_groups(view: Viewpoint, tall: Floats) -> list[Floats]:
    """Runs of returns with no gap in bearing, the nearest first."""
    distances = np.hypot(*(tall - view.point).T)
    near = distances < _READ_WITHIN * view.camera.range
    places = np.c_[tall[near], np.full(near.sum(), view.eye[2])]
    columns = view.to_pixels(places)[:, 0]
    (shown,) = ((columns > 0) & (columns < view.lens.width)).nonzero()
    order = shown[columns[shown].argsort()]
    cuts = np.flatnonzero(np.diff(columns[order]) > 0.03 * view.lens.fx) + 1
    groups = [places[rows, :2] for rows in np.split(order, cuts) if len(rows) >= _LEAST_RETURNS]
    wide = [each for each in groups if math.dist(each[0], each[-1]) > _LEAST_BOARD]
    return sorted(wide, key=lambda each: math.dist(each[len(each) // 2], view.point))[:_MOST_BOARDS]


def _face(view: Viewpoint, box: Box, group: Floats) -> Pose | None:
    """The symbol's place, facing out, from a line through the returns behind it."""
    ray, (wide, high) = view.rays(box.middle)[0, :2], spans(view, box)
    ray /= np.linalg.norm(ray)
    along, aside = ((group - view.point) @ each for each in (ray, ray[::-1] * (-1, 1)))
    behind = along[np.abs(aside) < np.maximum(0.5 * wide * along, 0.15)]
    if len(behind) < 3 or not _SYMBOL_SIDES[0] < high * np.median(behind) < _SYMBOL_SIDES[1]:
        return None
    middle = np.array(view.point) + np.median(behind) * ray
    flat = group[np.hypot(*(group - middle).T) < _FACE_REACH]
    if len(flat) < _LEAST_RETURNS:
        return None
    (thin, broad), axes = np.linalg.eigh(np.cov(flat.T))
    normal = axes[:, 0] * -np.sign(axes[:, 0] @ ray)
    plane = Point(*flat.mean(axis=0).tolist()).facing(math.atan2(normal[1], normal[0]))
    met = _meet(view, box, plane) if thin < 0.1 * broad and _faces(plane, view) else None
    return met[0].facing(plane.heading) if met else None


def _faces(face: Pose, view: Viewpoint) -> bool:
    return abs(wrap(face.point.bearing_to(view.point) - face.heading)) < _MOST_SLANT


def _meet(view: Viewpoint, box: Box, face: Pose) -> tuple[Point, float] | None:
    """The place and the height at which a box's middle lies on an upright plane."""
    north, east, down = view.rays(box.middle)[0].tolist()
    closing = -north * math.cos(face.heading) - east * math.sin(face.heading)
    if closing < 0.1:
        return None
    reach = face.to_body(view.point)[0] / closing
    place = Point(view.point.north + reach * north, view.point.east + reach * east)
    return place, view.height - reach * down
