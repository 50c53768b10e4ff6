"""The four small networks: what each tells apart, its files, and running it with LiteRT."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pilothouse.perception.vision.boxes import Box, crop
from pilothouse.world.errors import InputError
from pilothouse.world.messages import COLORS, LIGHT_COLORS, SHAPES
from pilothouse.world.raw_messages import Picture, Pixels, Singles
from pilothouse.world.schema import Settings, validate_file
from pilothouse.world.yamlfile import read_yaml

SHIPPED_NETWORKS = Path(__file__).parents[2] / "configs" / "models" / "vision"
BACKGROUND, OTHER, OFF, WASHED_OUT = "background", "other", "off", "white"
# Below this chance of being right, a label is not given.
LEAST_CONFIDENCE = 0.55
_MOST_BYTES = 20 * 2**20


class Design(NamedTuple):
    """Each head is one choice. `zoom` is the crop's size, as a multiple of the thing's own."""

    name: str
    side: int
    zoom: float
    heads: tuple[tuple[str, ...], ...]

    @property
    def outputs(self) -> int:
        return sum(map(len, self.heads))

    @property
    def shapes(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Of its input and its output."""
        if self.side:
            return (1, self.side, self.side, 3), (1, self.outputs)
        cells = (STRIP_ROWS // CELL, STRIP_COLUMNS // CELL)
        return (1, STRIP_ROWS, STRIP_COLUMNS, 3), (1, *cells, self.outputs)


COLOR = Design("color", 24, 1.35, ((*COLORS, BACKGROUND),))
SYMBOL = Design("symbol", 32, 1.5, ((*SHAPES, OTHER, BACKGROUND), (*LIGHT_COLORS, "black")))
PANEL = Design("panel", 24, 1.9, ((*LIGHT_COLORS, OFF, WASHED_OUT, BACKGROUND),))
CLASSIFIERS = {each.name: each for each in (COLOR, SYMBOL, PANEL)}
# It takes a strip of a frame, and tells of each cell whether a buoy or a larger thing is there.
AFLOAT = Design("afloat", 0, 1.0, (("buoy",), ("large",)))
STRIP_ROWS, STRIP_COLUMNS, CELL = 160, 640, 4
DESIGNS = CLASSIFIERS | {AFLOAT.name: AFLOAT}


class Card(Settings):
    """Kept beside a network. All but `heads` is for people to read."""

    format: int = 1
    heads: tuple[tuple[str, ...], ...]
    training: dict[str, Any] = {}  # noqa: RUF012
    tried_on: dict[str, Any] = {}  # noqa: RUF012


class Answer(NamedTuple):
    label: str
    confidence: float


class Network:
    def __init__(self, design: Design, content: bytes) -> None:
        from ai_edge_litert.interpreter import Interpreter

        self.design = design
        with quietly():
            self._runner = Interpreter(model_content=content, num_threads=1)
            self._runner.allocate_tensors()
        (taken,), (given,) = self._runner.get_input_details(), self._runner.get_output_details()
        shapes = (tuple(taken["shape"]), tuple(given["shape"]))
        if shapes != design.shapes:
            raise ValueError("its input or output is of another size")
        self._in, self._out = taken["index"], given["index"]

    def run(self, picture: Picture) -> Singles:
        self._runner.set_tensor(self._in, picture[None].astype(np.float32))
        self._runner.invoke()
        return np.asarray(self._runner.get_tensor(self._out)[0], dtype=np.float32)

    def chances(self, square: Picture) -> list[dict[str, float]]:
        """For each head, the chance of each of its labels."""
        values = iter(self.run(square).tolist())
        return [{label: next(values) for label in head} for head in self.design.heads]

    def name(self, square: Picture) -> list[Answer]:
        return [
            Answer(*max(each.items(), key=lambda pair: pair[1])) for each in self.chances(square)
        ]

    def look_at(self, pixels: Pixels, box: Box, zoom: float | None = None) -> list[Answer]:
        return self.name(crop(pixels, box.grown(zoom or self.design.zoom), self.design.side))


class Networks:
    """Each is loaded when first used: from `folder` if it is there, or else the shipped one."""

    def __init__(self, folder: Path | str | None = None) -> None:
        self._folder = Path(folder) if folder else SHIPPED_NETWORKS
        if not any((self._folder / f"{name}.tflite").is_file() for name in DESIGNS):
            raise InputError("holds no network; `pilothouse train vision` makes them", self._folder)

    def path(self, design: Design) -> Path:
        own = self._folder / f"{design.name}.tflite"
        return own if own.is_file() else SHIPPED_NETWORKS / own.name

    @cached_property
    def color(self) -> Network:
        return self.load(COLOR)

    @cached_property
    def symbol(self) -> Network:
        return self.load(SYMBOL)

    @cached_property
    def panel(self) -> Network:
        return self.load(PANEL)

    @cached_property
    def afloat(self) -> Network:
        return self.load(AFLOAT)

    def load_all(self) -> list[Network]:
        return [self.color, self.symbol, self.panel, self.afloat]

    def load(self, design: Design) -> Network:
        path = self.path(design)
        document = read_yaml(path.with_suffix(".yaml"))
        if validate_file(Card, document, "network").heads != design.heads:
            raise document.error(f"these are not the labels of a {design.name} network", "heads")
        if path.stat().st_size > _MOST_BYTES:
            raise InputError(f"is larger than the limit of {_MOST_BYTES // 2**20} MiB", path)
        try:
            return Network(design, path.read_bytes())
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"is not a {design.name} network: {error}", path) from None


@contextmanager
def quietly() -> Iterator[None]:
    """LiteRT and TensorFlow chatter on standard error from C++, with no switch for it."""
    sys.stderr.flush()
    kept, nowhere = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)
        os.close(nowhere)
