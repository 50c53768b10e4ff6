"""What a light tower's panel shows at each moment."""

from typing import NamedTuple

from pilothouse.world.messages import DARK


class Light(NamedTuple):
    sequence: tuple[str, ...]
    color_seconds: float
    dark_seconds: float
    # Colours so bright that a camera sees only white.
    washed_out: tuple[str, ...] = ()

    def seen_at(self, time: float) -> str:
        lit_for = time % (len(self.sequence) * self.color_seconds + self.dark_seconds)
        step = int(lit_for / self.color_seconds)
        color = self.sequence[step] if step < len(self.sequence) else DARK
        return "white" if color in self.washed_out else color
