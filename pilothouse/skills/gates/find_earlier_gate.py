from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.gates.gate import Gate, GateRules
from pilothouse.skills.gates.pairing import either_way, follows, nearest, pair_buoys


class FindEarlierGate(Check):
    """Succeeds if the map shows a gate that comes before the given one."""

    before = Input(Gate, "the later gate")
    rules = Input(GateRules, "how gates are recognised")
    gate = Output(Gate, "the nearest earlier gate")

    def update(self) -> Status:
        later, rules = self.before, self.rules
        gates = pair_buoys(self.world, rules, self.task.taken.union(later.ids)).gates
        gates = either_way(gates, self.world, rules)
        gate = nearest((each for each in gates if follows(later, each, rules)), later.centre.point)
        if gate is None:
            return self.fail("no earlier gate is seen")
        self.gate = gate
        return Status.SUCCESS
