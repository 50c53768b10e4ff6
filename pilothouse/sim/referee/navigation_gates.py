"""Points for each gate crossed forwards, in order."""

from typing import Annotated, Any

from pydantic import Field

from pilothouse.sim.referee.gates import GatesSpec, crossing
from pilothouse.sim.referee.rule import Layout, Moment, Points, Rule
from pilothouse.world.schema import Name, NonNegative


class NavigationGatesSpec(GatesSpec):
    gates: Annotated[tuple[tuple[Name, Name], ...], Field(min_length=2, max_length=2)]
    points_per_gate: NonNegative = 50.0

    def briefing(self, layout: Layout) -> dict[str, Any]:
        settings = {"red_side": self.red_side(layout), "points_per_gate": self.points_per_gate}
        return {"task": self.task, "points": 2 * self.points_per_gate, "settings": settings}

    def rule(self, layout: Layout) -> Rule:
        return NavigationGatesRule(self)


class NavigationGatesRule(Rule):
    def __init__(self, spec: NavigationGatesSpec) -> None:
        self._spec = spec
        self.tally = {"passed": 0}

    def watch(self, moment: Moment) -> str | None:
        passed = self.tally["passed"]
        gates = self._spec.gates
        if passed < len(gates) and crossing(gates[passed][0], gates[passed][1], moment) > 0:
            self.tally["passed"] += 1
            return f"gate {passed + 1} crossed"
        return None

    def result(self) -> Points:
        each = self._spec.points_per_gate
        return Points(self.tally["passed"] * each, len(self._spec.gates) * each)
