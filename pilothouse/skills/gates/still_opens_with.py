from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind
from pilothouse.skills.gates.opening import marked_start_missed
from pilothouse.skills.gates.pairing import pair_buoys


class StillOpensWith(Check):
    """A guard: fails, and returns the task to the pool, if its opening gate proves to be wrong.

    Its buoys may turn out not to be a pair, or a gate marked as the first may be seen elsewhere.
    """

    gate = Input(Gate, "the gate that the task opens with")
    rules = Input(GateRules, "how gates are recognised")
    _was_doubtful: bool | None = None

    def update(self) -> Status:
        world, rules, taken = self.world, self.rules, self.task.taken
        behind = gates_behind(self.task.notes)
        if not behind:
            gates, _, doubtful = pair_buoys(world, rules, taken)
            # One that was a last resort from the start is allowed to go on.
            if self._was_doubtful is None:
                self._was_doubtful = set(self.gate.ids) not in [set(each.ids) for each in gates]
            gates += doubtful * self._was_doubtful
            if set(self.gate.ids) not in [set(gate.ids) for gate in gates]:
                return self.drop_task("its first two buoys turn out not to be a gate")
        if rules.start_color and marked_start_missed(world, rules, behind or [self.gate], taken):
            return self.drop_task("the channel turns out to begin elsewhere")
        return Status.SUCCESS
