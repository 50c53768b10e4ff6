from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind
from pilothouse.skills.gates.pairing import follows, gates_beside, nearest, pair_buoys


class FindNextGate(Check):
    """Succeeds if the map shows a gate that follows the last one passed."""

    rules = Input(GateRules, "how gates are recognised, as buoy_kinds=ball;max_width=3")
    lone_buoys = Input(bool, "whether a buoy with no partner counts as a gate", default=False)
    gate = Output(Gate, "the nearest such gate")

    def update(self) -> Status:
        behind, rules = gates_behind(self.task.notes), self.rules
        if not behind:
            return self.fail("no gate has been passed yet")
        last = behind[-1]
        gates, lone, _ = pair_buoys(
            self.world, rules, self.task.taken.union(last.ids), last, behind
        )
        if self.lone_buoys:
            gates += gates_beside(lone, last, self.world, rules)
        gate = nearest((each for each in gates if follows(each, last, rules)), last.centre.point)
        if gate is None:
            return self.fail("no further gate is seen")
        self.gate = gate
        return Status.SUCCESS
