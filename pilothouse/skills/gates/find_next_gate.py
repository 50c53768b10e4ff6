from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind
from pilothouse.skills.gates.pairing import (
    are_square,
    follows,
    gates_beside,
    nearest,
    pair_buoys,
    surely_follows,
)
from pilothouse.skills.looking.labels import next_to_inspect
from pilothouse.world.beliefs import MappedObject


class FindNextGate(Check):
    """Succeeds if the map shows a gate that follows the last one passed."""

    rules = Input(GateRules, "how gates are recognised, as buoy_kinds=ball;max_width=3")
    lone_buoys = Input(bool, "whether a buoy with no partner counts as a gate", default=False)
    after = Input(Gate, "the gate that it must follow; left out, the last", default=None)
    gate = Output(Gate, "the nearest such gate")
    sure = Output(bool, "whether its labels and its place leave little doubt that it is the next")
    square = Output(bool, "whether it is about as wide as that gate, and straight beyond it")
    in_doubt = Output(bool, "whether a closer look at some buoy could show a further gate")
    doubtful = Output(MappedObject, "that buoy, if so")

    def update(self) -> Status:
        behind, rules = gates_behind(self.task.notes), self.rules
        if not behind:
            return self.fail("no gate has been passed yet")
        last = self.after or behind[-1]
        gates, lone, unlikely = pair_buoys(
            self.world, rules, self.task.taken.union(last.ids), last, behind
        )
        buoys = (e for g in unlikely if follows(g, last, rules) for e in g.buoys(self.world))
        doubtful = next_to_inspect(buoys, self.world, self.task.notes)
        self.in_doubt = doubtful is not None
        if doubtful:
            self.doubtful = doubtful
        if self.lone_buoys:
            gates += gates_beside(lone, last, self.world, rules)
        gate = nearest((each for each in gates if follows(each, last, rules)), last.centre.point)
        if gate is None:
            return self.fail("no further gate is seen")
        self.gate, self.sure = gate, surely_follows(gate, last, self.world, rules)
        self.square = are_square(gate, last)
        return Status.SUCCESS
