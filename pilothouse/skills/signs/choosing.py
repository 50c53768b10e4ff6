"""The shape of a check that picks a bay or a face by its placard."""

from abc import abstractmethod
from collections.abc import Sequence
from enum import Enum
from typing import Any, TypeVar

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.looking.labels import choose, symbol_evidence
from pilothouse.world.findings import Placard
from pilothouse.world.messages import SHAPES, UNKNOWN

Thing = TypeVar("Thing")

# In the units of `label_evidence`. Of two placards that seem to share a colour, one is misread. The
# right one may also be one that has not been seen.
_SHARED_COLOR, _NOT_SEEN = 2.0, -3.5


class Match(Enum):
    RIGHT = "right"
    POSSIBLE = "possible"
    ANY = "any"
    LIKELIEST = "likeliest"


class BySymbol(Check):
    match = Input(
        Match, "right shows the symbol; possible is not known to show another; any; or likeliest"
    )
    from_close = Input(
        bool, "whether a symbol is right only once read from close by", default=False
    )
    color = Input(str, "the colour wanted; left out, any", default=None, vocabulary="colour")
    shape = Input(str, "the shape wanted; left out, any", default=None, vocabulary="shape")
    shown_color = Output(str, "the colour that it shows, or else the one wanted")
    shown_shape = Output(str, "the shape that it shows, or else the one wanted, or a guess")
    chance = Output(float, "the probability that it is the one, if exactly one is")

    @abstractmethod
    def update(self) -> Status: ...

    def pick(self, things: Sequence[tuple[Thing, Placard | None]]) -> Thing | None:
        """The first that suits, or else the likeliest. It also gives the outputs above."""
        colors = [placard.color for _, placard in things if placard and placard.color != UNKNOWN]
        weighed = [
            (at, symbol_evidence(placard, self.color, self.shape) + _SHARED_COLOR * shared)
            for at, (_, placard) in enumerate(things)
            for shared in [placard is not None and colors.count(placard.color) > 1]
        ]
        if not (choice := choose([*weighed, (len(things), _NOT_SEEN)])):
            return None
        for at in choice.ranked if self.match is Match.LIKELIEST else range(len(things)):
            if at < len(things) and self._suits(things[at][1]) and self.wants(things[at][0]):
                self.chance = choice.chances[choice.ranked.index(at)]
                self._give_symbol(things[at][1])
                return things[at][0]
        return None

    def wants(self, thing: Any) -> bool:
        return True

    def _suits(self, placard: Placard | None) -> bool:
        if self.match in (Match.ANY, Match.LIKELIEST):
            return True
        if placard is None or not placard.is_read:
            possible = placard is None or placard.could_show(self.color, self.shape)
            return possible and self.match is Match.POSSIBLE
        near_enough = not (self.from_close and placard.from_afar)
        return near_enough and placard.could_show(self.color, self.shape)

    def _give_symbol(self, placard: Placard | None) -> None:
        color, shape = (placard.color, placard.shape) if placard else (UNKNOWN, UNKNOWN)
        if self.match is Match.LIKELIEST:  # If it is the one, a colour that differs was misread.
            color, shape = self.color or color, self.shape or shape
        self.shown_color = self.color or UNKNOWN if color == UNKNOWN else color
        self.shown_shape = self.shape or SHAPES[0] if shape == UNKNOWN else shape

    def none_suits(self, what: str) -> Status:
        symbol = f"{self.color or ''} {self.shape or 'symbol'}".strip()
        verb = {Match.RIGHT: f"shows a {symbol}", Match.POSSIBLE: f"could show a {symbol}"}
        return self.fail(f"no {what} {verb.get(self.match, 'is seen')}")
