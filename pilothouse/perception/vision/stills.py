"""Reads a picture of which nothing else is known: a crop or a whole frame, from any camera.

Each reader gives what it finds, with the likeliest answer first.
"""

import math
from collections.abc import Callable

from pilothouse.perception.vision import buoys, panels, symbols, underwater
from pilothouse.perception.vision.boxes import Box, Found, Window, resized
from pilothouse.perception.vision.holes import find_holes
from pilothouse.perception.vision.networks import OFF, STRIP_COLUMNS
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.raw_messages import Picture

_LONGEST_SIDE, _SHORTEST_SIDE, _UNDERWATER_SIDE = 1400, 48, 480
_MOST_PROPOSALS = 60
# A thing that spans this share of the picture is what the picture is of.
_SUBJECT = 0.15
# Anything smaller has had many lookalikes to be picked from, and must be surer and clearer.
_SURE_IN_A_CROWD, _LEAST_SIDE_IN_A_CROWD, _LEAST_DARK_SIDE = 0.85, 8, 16

# A picture larger than this is seldom a crop.
_LARGEST_CROP, _SURE_OF_A_FRAME = 300, 0.97

Reader = Callable[[buoys.BuoyColors, Picture], list[Found]]


def color(colors: buoys.BuoyColors, picture: Picture) -> list[Found]:
    """Of a crop of one buoy. If the crop is loose, of its middle."""
    whole = Box.of(picture)
    found = colors.read(picture, whole, 1.0) or colors.read(picture, whole.grown(0.55), 1.0)
    return [found] if found else []


def symbol(colors: buoys.BuoyColors, picture: Picture) -> list[Found]:
    network = colors.networks.symbol
    found = symbols.find_symbols(network, picture, working(picture), _MOST_PROPOSALS)
    # In a whole frame, a black rectangle is a hole or a window.
    found = [e for e in found if e.label != symbols.HOLE_LIKE or _share(e, picture) > _SUBJECT]
    return _ranked(found, symbols.read_symbol(network, picture, Box.of(picture), 1.0), picture)


def panel(colors: buoys.BuoyColors, picture: Picture) -> list[Found]:
    network = colors.networks.panel
    found = panels.find_panels(network, picture, working(picture), _MOST_PROPOSALS)
    ranked = _ranked(found, panels.read_panel(network, picture, Box.of(picture), 1.0), picture)
    # Any window looks like a panel that is off, so one that is lit comes first.
    return sorted(ranked, key=lambda each: (each.label == UNKNOWN, each.label == OFF))


def afloat(colors: buoys.BuoyColors, picture: Picture) -> list[Found]:
    part = working(picture, STRIP_COLUMNS)
    chances = buoys.survey(colors.networks.afloat, part.picture)[..., 0]
    rough = [(part.in_frame(box), chance) for box, chance in buoys.propose(chances)]
    return buoys.confirm(colors, picture, rough[:_MOST_PROPOSALS], part.step)


def holes(_: buoys.BuoyColors, picture: Picture) -> list[Found]:
    found = find_holes(picture, working(picture), _MOST_PROPOSALS)
    large = [each for each in found if each.box.height >= _LEAST_SIDE_IN_A_CROWD]
    return sorted(large, key=lambda each: -each.box.area)


def rings(_: buoys.BuoyColors, picture: Picture) -> list[Found]:
    part = working(picture, _UNDERWATER_SIDE)
    found = underwater.find_rings(underwater.restore(part.picture))
    return [each._replace(box=part.in_frame(each.box)) for each in found]


def seabed(colors: buoys.BuoyColors, picture: Picture) -> list[Found]:
    part = working(picture, _UNDERWATER_SIDE)
    found = underwater.find_on_seabed(colors.networks.symbol, underwater.restore(part.picture))
    return [each._replace(box=part.in_frame(each.box)) for each in reversed(found)]


def working(picture: Picture, longest: int = _LONGEST_SIDE) -> Window:
    """At a size that the detectors suit."""
    height, width = picture.shape[:2]
    step = max(max(height, width) / longest, min(1.0, min(height, width) / _SHORTEST_SIDE))
    size = (max(1, round(width / step)), max(1, round(height / step)))
    middle_of_first = (step - 1) / 2
    return Window(resized(picture, *size), middle_of_first, middle_of_first, step)


def _share(found: Found, picture: Picture) -> float:
    return math.sqrt(found.box.area / Box.of(picture).area)


def _ranked(found: list[Found], whole: Found | None, picture: Picture) -> list[Found]:
    """`whole` is the picture itself, read as a crop."""

    def is_believed(each: Found) -> bool:
        dark = each.label == OFF or each.label.startswith("black")
        least = _LEAST_DARK_SIDE if dark else _LEAST_SIDE_IN_A_CROWD
        clear = (
            max(each.box.width, each.box.height) >= least and each.confidence >= _SURE_IN_A_CROWD
        )
        return clear or _share(each, picture) > _SUBJECT

    kept = sorted(
        filter(is_believed, found), key=lambda each: -each.confidence * each.box.area**0.15
    )
    if whole and min(picture.shape[:2]) > _LARGEST_CROP and whole.confidence < _SURE_OF_A_FRAME:
        return kept
    if whole is None or (kept and kept[0].confidence >= min(whole.confidence, _SURE_IN_A_CROWD)):
        return kept
    return [whole]
