"""What the tasks share that look for one symbol among several."""

from collections.abc import Sequence
from typing import Any, ClassVar

from pilothouse.sim.elements import Color, Placard, Shape
from pilothouse.sim.referee.rule import Layout, TaskSpec
from pilothouse.world.schema import FieldError


class SymbolSpec(TaskSpec):
    # Which of the light tower's colours stands in for `color` when that is left out.
    place_in_code: ClassVar[int]

    color: Color | None = None
    shape: Shape | None = None

    def right_one(self, placards: Sequence[Placard], layout: Layout, field: str) -> Placard:
        color = self.color or layout.linked("color")[self.place_in_code]
        matching = [each for each in placards if each.shows(color, self.shape)]
        if len(matching) != 1:
            symbol = f"{color} {self.shape or 'symbol'}"
            raise FieldError(f"exactly one of '{field}' must show a {symbol}", field)
        return matching[0]

    def entry_with(self, points: float, **settings: Any) -> dict[str, Any]:
        return {
            "task": self.task,
            "points": points,
            "wants": [] if self.color else ["code"],
            "settings": {"color": self.color, "shape": self.shape} | settings,
        }
