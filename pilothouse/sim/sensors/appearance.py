"""How each object looks to the sensors for a whole run: paint fades, and shapes mislead."""

import random
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pilothouse.world.cameras import Camera

# Beyond this share of a camera's range, haze and glare can change a colour.
_FAR = 1 / 3


class Appearance(NamedTuple):
    """Draws from 0 to 1. They depend on the seed and the object alone, and so outlast a restart."""

    color_luck: float
    kind_luck: float
    pick: float
    size_luck: float
    # In standard deviations.
    range_bias: float

    def color(self, truth: str, colors: Sequence[str], camera: Camera, distance: float) -> str:
        share = camera.miscolored + camera.miscolored_far * (distance > _FAR * camera.range)
        return self._other(truth, colors) if self.color_luck < share else truth

    def kind(self, truth: str, kinds: Sequence[str], share: float) -> str:
        return self._other(truth, kinds) if self.kind_luck < share else truth

    def radius(self, truth: float, error: float) -> float:
        return truth * (1 + error * (2 * self.size_luck - 1))

    def _other(self, truth: str, labels: Sequence[str]) -> str:
        others = [each for each in labels if each != truth]
        return others[int(self.pick * len(others))]


@lru_cache(maxsize=8192)
def appearance(seed: int, element_id: str) -> Appearance:
    chance = random.Random(f"{seed}/appearance/{element_id}")
    draws = (chance.random(), chance.random(), chance.random(), chance.random())
    return Appearance(*draws, chance.gauss(0.0, 1.0))
