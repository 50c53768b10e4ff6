"""A table from colours to names, seeded by a click, that grows as the light changes.

After Newcastle's 2.5. It names an odd buoy that the network was never taught.
"""

import math
from pathlib import Path
from typing import Annotated, Any

import cv2
import numpy as np
import yaml
from numpy.typing import NDArray
from pydantic import Field

from pilothouse.perception.vision.boxes import Box, resized, window
from pilothouse.perception.vision.networks import Answer
from pilothouse.world.errors import InputError
from pilothouse.world.messages import COLORS
from pilothouse.world.raw_messages import Picture, Pixels
from pilothouse.world.schema import Settings, one_of, validate_file
from pilothouse.world.yamlfile import read_yaml

_CELL = 8
_CELLS = 256 // _CELL
_MOST_SEEDS, _MOST_LEARNT = 200, 4000
# A click takes in the pixels round it that are within this many levels of it.
_CLICK_REACH, _CLICK_TOLERANCE, _SHADES_A_CLICK = 40, 28, 8
_BRIGHTNESSES = np.linspace(0.65, 1.35, 15)
# Of the frame. A colour that covers more is the water's or the sky's.
_MOST_COVERED = 0.3
_LEAST_INSIDE, _MOST_OUTSIDE = 0.4, 0.5
_CONFIDENCE = 0.95
# However long it adapts, a colour stays this near a seed's in the angle between them.
_MOST_DRIFT = math.radians(14)
_SIDE = 24
_FROM_MIDDLE = np.hypot(*np.meshgrid(*[np.linspace(-1, 1, _SIDE)] * 2))
_INSIDE, _OUTSIDE = _FROM_MIDDLE < 0.45, _FROM_MIDDLE > 1.15
_NEIGHBOURS = np.array(list(np.ndindex(3, 3, 3))) - 1

Shade = tuple[
    Annotated[int, Field(ge=0, le=255)],
    Annotated[int, Field(ge=0, le=255)],
    Annotated[int, Field(ge=0, le=255)],
]
Cells = NDArray[np.intp]


class _Entry(Settings):
    """Shades are red, green and blue."""

    color: Annotated[str, one_of("colour", COLORS)]
    seeds: Annotated[tuple[Shade, ...], Field(min_length=1, max_length=_MOST_SEEDS)]
    learnt: Annotated[tuple[Shade, ...], Field(max_length=_MOST_LEARNT)] = ()


class _TableFile(Settings):
    format: int = 1
    colors: Annotated[tuple[_Entry, ...], Field(max_length=50)] = ()


class ColorTable:
    def __init__(self) -> None:
        # Indexed by blue, green and red. Each holds one more than an index into COLORS, or zero.
        self._seeded = np.zeros((_CELLS,) * 3, dtype=np.uint8)
        self._learnt = np.zeros_like(self._seeded)
        self._seeds: dict[str, list[list[int]]] = {}
        self._saved: dict[str, Any] | None = None

    @property
    def colors(self) -> list[str]:
        return list(self._seeds)

    def seed(self, pixels: Pixels, x: float, y: float, color: str) -> None:
        self.add(color, shades_at(pixels, x, y))

    def add(self, color: str, shades: list[list[int]]) -> None:
        """Shades are blue, green and red. They are taken from any colour that had them."""
        self._seeds[color] = [*self._seeds.pop(color, []), *shades][-_MOST_SEEDS:]
        self._seeded[:], self._saved = 0, None
        for name, seeds in self._seeds.items():
            self._seeded[_index(_spread(seeds))] = COLORS.index(name) + 1

    def clear(self) -> None:
        self._seeded[:] = self._learnt[:] = 0
        self._seeds, self._saved = {}, None

    def name(self, square: Picture) -> Answer | None:
        """The colour of a crop's middle, unless its corners have it too. Each answer teaches it."""
        if not self._seeds:
            return None
        cells = (resized(square, _SIDE, _SIDE) // _CELL).astype(np.intp)
        owners = self._owners(cells)
        counts = np.bincount(owners[_INSIDE], minlength=2)
        own = int(counts[1:].argmax()) + 1
        if (
            counts[own] < _LEAST_INSIDE * counts.sum()
            or np.mean(owners[_OUTSIDE] == own) > _MOST_OUTSIDE
        ):
            return None
        self._adapt(own, cells[_INSIDE], cells[_OUTSIDE])
        return Answer(COLORS[own - 1], _CONFIDENCE)

    def save(self) -> dict[str, Any]:
        if self._saved is None:
            entries = []
            for color, seeds in self._seeds.items():
                learnt = np.argwhere(self._learnt == COLORS.index(color) + 1) * _CELL + _CELL // 2
                shades = {
                    "seeds": [each[::-1] for each in seeds],
                    "learnt": learnt[:, ::-1].tolist(),
                }
                entries.append({"color": color} | shades)
            self._saved = {"format": 1, "colors": entries}
        return self._saved

    def restore(self, saved: dict[str, Any]) -> None:
        self.clear()
        for entry in saved["colors"]:
            self.add(entry["color"], [list(each[::-1]) for each in entry["seeds"]])
            learnt = np.array(entry["learnt"], dtype=np.intp).reshape(-1, 3)[:, ::-1] // _CELL
            self._learnt[_index(learnt)] = COLORS.index(entry["color"]) + 1

    def to_yaml(self) -> str:
        return yaml.safe_dump(self.save(), sort_keys=False, default_flow_style=None)

    def _owners(self, cells: Cells) -> NDArray[np.uint8]:
        seeded = self._seeded[_index(cells)]
        return np.where(seeded, seeded, self._learnt[_index(cells)])

    def _adapt(self, own: int, inside: Cells, outside: Cells) -> None:
        """It takes on the buoy's shades that are next to its own, and gives up the water's."""
        near = (inside[:, None] + _NEIGHBOURS).clip(0, _CELLS - 1)
        reached = near[(self._owners(near) == own).any(axis=1)].reshape(-1, 3)
        fresh = np.unique(reached[self._owners(reached) == 0], axis=0)
        seeds = np.array(self._seeds[COLORS[own - 1]]) + 0.5
        likeness = (_unit(fresh + 0.5) @ _unit(seeds).T).max(axis=1, initial=0)
        fresh = fresh[likeness > math.cos(_MOST_DRIFT)]
        if len(fresh) and np.count_nonzero(self._learnt) + len(fresh) <= _MOST_LEARNT:
            self._learnt[_index(fresh)], self._saved = own, None
        if self._learnt[_index(outside)].any():
            self._learnt[_index(outside)], self._saved = 0, None


def shades_at(pixels: Pixels, x: float, y: float) -> list[list[int]]:
    """Those of the patch under a click, from its darkest to its lightest."""
    height, width = pixels.shape[:2]
    if not (0 <= x < width and 0 <= y < height):
        raise InputError(f"{x:g},{y:g} is outside the picture, which is {width} by {height}")
    part = window(
        pixels, Box(x - _CLICK_REACH, y - _CLICK_REACH, x + _CLICK_REACH, y + _CLICK_REACH)
    )
    mask = np.zeros(np.add(part.picture.shape[:2], 2), dtype=np.uint8)
    near, flags = (_CLICK_TOLERANCE,) * 3, cv2.FLOODFILL_FIXED_RANGE | cv2.FLOODFILL_MASK_ONLY | 4
    cv2.floodFill(
        part.picture, mask, (int(x - part.left), int(y - part.top)), (0,), near, near, flags
    )
    patch = part.picture[mask[1:-1, 1:-1] > 0].astype(int)
    groups = np.array_split(patch[patch.sum(axis=1).argsort()], min(_SHADES_A_CLICK, len(patch)))
    shades: list[list[int]] = [np.median(each, axis=0).astype(int).tolist() for each in groups]
    covered = np.zeros((_CELLS,) * 3, dtype=bool)
    covered[_index(_spread(shades))] = True
    # A crop of one buoy is rightly full of it.
    step = max(height, width) // 40 + 1
    if (
        step > 6
        and covered[_index(pixels[::step, ::step].astype(np.intp) // _CELL)].mean() > _MOST_COVERED
    ):
        raise InputError(f"the colour at {x:g},{y:g} fills much of the picture; click on the buoy")
    return shades


def load_table(path: Path | str | None) -> ColorTable:
    table = ColorTable()
    if path:
        table.restore(validate_file(_TableFile, read_yaml(Path(path)), "colour table").model_dump())
    return table


def _spread(shades: list[list[int]]) -> Cells:
    """The cells round them, in weaker and stronger light."""
    lit = (np.array(shades)[:, None] * _BRIGHTNESSES[:, None]).clip(0, 255) // _CELL
    cells: Cells = lit.reshape(-1, 1, 3).astype(np.intp) + _NEIGHBOURS
    return cells.clip(0, _CELLS - 1)


def _index(cells: Cells) -> tuple[Cells, Cells, Cells]:
    return cells[..., 0], cells[..., 1], cells[..., 2]


def _unit(rows: NDArray[Any]) -> NDArray[np.float64]:
    return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True), dtype=np.float64)
