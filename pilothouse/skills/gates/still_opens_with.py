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
    _at_first: float | None = None

    def update(self) -> Status:
        world, rules, taken = self.world, self.rules, self.task.taken
        behind = gates_behind(self.task.notes)
        if not behind:
            own = self.gate.evidence(world, rules)
            self._at_first = own if self._at_first is None else self._at_first
            gates, ids = pair_buoys(world, rules, taken).gates, set(self.gate.ids)
            rivals = [each for each in gates if ids & set(each.ids)]
            paired = any(ids == set(each.ids) for each in rivals)
            # One that was a last resort from the start may go on, as long as it grows no worse.
            worse = own < self._at_first - 1 or len(self.gate.buoys(world)) < len(ids)
            if not paired and (worse or any(e.evidence(world, rules) > own + 1 for e in rivals)):
                return self.drop_task("its first two buoys turn out not to be a gate")
        if rules.start_color and marked_start_missed(world, rules, behind or [self.gate], taken):
            return self.drop_task("the channel turns out to begin elsewhere")
        return Status.SUCCESS
