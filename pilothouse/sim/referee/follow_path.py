"""VRX 2023's rule for following a channel of gates."""

from typing import Any

from pilothouse.sim.referee.gates import GatesSpec, crossing
from pilothouse.sim.referee.rule import Layout, Moment, Points, Rule
from pilothouse.world.schema import NonNegative


class FollowPathSpec(GatesSpec):
    points_per_gate: NonNegative = 10.0
    bonus: NonNegative = 1.0
    contact_penalty: NonNegative = 3.0

    def briefing(self, layout: Layout) -> dict[str, Any]:
        settings = {
            "red_side": self.red_side(layout),
            "points_per_gate": self.points_per_gate + self.bonus,
        }
        return {"task": self.task, "settings": settings}

    def rule(self, layout: Layout) -> Rule:
        return FollowPathRule(self)


class FollowPathRule(Rule):
    """The first gate is compulsory. After it, crossing any later gate closes all before that one:
    forwards it scores, backwards it is void. The last gate ends the task.
    """

    def __init__(self, spec: FollowPathSpec) -> None:
        self._spec = spec
        self.tally = {"score": 0.0, "next": 0, "unbroken": False}

    def watch(self, moment: Moment) -> str | None:
        spec, tally = self._spec, self.tally
        first_open, count = tally["next"], len(spec.gates)
        if moment.new_contact and first_open < count:
            tally["score"] = max(0.0, tally["score"] - spec.contact_penalty)
        for index in range(first_open, count if first_open else 1):
            way = crossing(*spec.gates[index], moment)
            if way > 0:
                bonuses = (tally["unbroken"] and index == first_open) + (index == count - 1)
                tally["score"] += spec.points_per_gate + bonuses * spec.bonus
                tally.update(next=index + 1, unbroken=True)
                return f"gate {index + 1} crossed"
            if way < 0 and index > 0:
                tally.update(next=index + 1, unbroken=False)
                return f"gate {index + 1} crossed backwards, and void"
        return None

    def result(self) -> Points:
        spec = self._spec
        return Points(self.tally["score"], len(spec.gates) * (spec.points_per_gate + spec.bonus))
