"""Reads a light code from noisy readings of its panel, after Minion's App. K.

A moving mode turns the readings into a list of colours. Wherever that list matches the template,
dark, three colours and dark, the three get a vote.
"""

from collections import Counter, deque
from collections.abc import Sequence
from itertools import pairwise

from pilothouse.world.messages import DARK, UNKNOWN

CODE_LENGTH = 3
# The mode is taken over this share of a colour's time, so that each colour can win it.
_WINDOW_SHARE = 0.9


class SequenceDetector:
    def __init__(
        self, colors: Sequence[str], color_seconds: float = 1.0, votes_needed: int = 3
    ) -> None:
        self._labels = {*colors, DARK}
        self._color_seconds = color_seconds
        self._votes_needed = votes_needed
        self._window: deque[tuple[float, str]] = deque()
        # Each colour since the panel was last dark, with when it began.
        self._shown: list[tuple[str, float]] = []
        self.votes: Counter[tuple[str, ...]] = Counter()

    def take(self, time: float, color: str) -> None:
        if self._window and time - self._window[-1][0] > self._color_seconds:
            self._shown.clear()  # A whole colour may have gone by unseen.
        self._window.append((time, color if color in self._labels else UNKNOWN))
        while time - self._window[0][0] > _WINDOW_SHARE * self._color_seconds:
            self._window.popleft()
        (mode, count), *_ = Counter(label for _, label in self._window).most_common(1)
        if 2 * count <= len(self._window) or (self._shown and mode == self._shown[-1][0]):
            return
        self._shown.append((mode, time))
        if mode == DARK:
            self._match()
            self._shown = [(DARK, time)]

    @property
    def code(self) -> tuple[str, ...] | None:
        """The sequence that has enough votes, and at least twice those of any other whole one."""
        whole = [entry for entry in self.votes.most_common() if UNKNOWN not in entry[0]]
        (best, count), (_, rival), *_ = *whole, ((), 0), ((), 0)
        return best if count >= max(self._votes_needed, 2 * rival) else None

    @property
    def glimpsed(self) -> tuple[str, ...]:
        """The colour that most votes put in each place, or else unknown."""
        places = [Counter[str]() for _ in range(CODE_LENGTH)]
        for sequence, count in self.votes.items():
            for tally, color in zip(places, sequence, strict=True):
                tally[color] += count
        return tuple(max(tally, key=tally.__getitem__, default=UNKNOWN) for tally in places)

    def _match(self) -> None:
        if self._shown[0][0] != DARK:
            return
        sequence: list[str] = []
        for (color, began), (_, ended) in pairwise(self._shown[1:]):
            # Two colours that cannot be made out run together, and only their time tells.
            lasted = round((ended - began) / self._color_seconds)
            sequence += [color] * (lasted if color == UNKNOWN else 1)
        if len(sequence) == CODE_LENGTH and not any(
            one == other != UNKNOWN for one, other in pairwise(sequence)
        ):
            self.votes[tuple(sequence)] += 1
