from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind
from pilothouse.skills.gates.pairing import either_way, follows, gates_beside, nearest, pair_buoys


class FindEarlierGate(Check):
    """Succeeds if the map shows a gate that comes before the given one, and is not passed."""

    before = Input(Gate, "the later gate")
    rules = Input(GateRules, "how gates are recognised")
    lone_buoys = Input(bool, "whether a buoy with no partner counts as a gate", default=False)
    gate = Output(Gate, "the nearest earlier gate")

    def update(self) -> Status:
        later, rules = self.before, self.rules
        passed = (each.ids for each in gates_behind(self.task.notes))
        gates, lone, _ = pair_buoys(self.world, rules, self.task.taken.union(later.ids, *passed))
        gates = either_way(gates, self.world, rules)
        if self.lone_buoys:
            gates += gates_beside(lone, later, self.world, rules)
        gate = nearest((each for each in gates if follows(later, each, rules)), later.centre.point)
        if gate is None:
            return self.fail("no earlier gate is seen")
        self.gate = gate
        return Status.SUCCESS
