from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.gates.gate import Gate


class GateIsWhole(Check):
    """Succeeds if both of a gate's buoys have been seen."""

    gate = Input(Gate, "the gate")

    def update(self) -> Status:
        return Status.SUCCESS if len(self.gate.ids) == 2 else self.fail("one buoy is missing")
