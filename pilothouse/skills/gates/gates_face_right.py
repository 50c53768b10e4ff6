from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind


class GatesFaceRight(Check):
    """Succeeds if colours show that the gates passed were passed the right way."""

    rules = Input(GateRules, "which colour lies on which side")
    way_back = Output(Gate, "the last gate passed, turned round")

    def update(self) -> Status:
        if not (behind := gates_behind(self.task.notes)):
            return self.fail("no gate has been passed yet")
        self.way_back = behind[-1].reversed()
        agreement = sum(gate.agreement(self.world, self.rules) for gate in behind)
        if agreement > 0:
            return Status.SUCCESS
        return self.fail("the colours say the other way" if agreement else "no colour is seen")
