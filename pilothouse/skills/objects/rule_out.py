from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.gates.gate import Gate
from pilothouse.world.beliefs import MappedObject


class RuleOut(Skill):
    """Marks an object as a look-alike, and returns the task to the pool to try another.

    It fails, as the tree ends there. The ready check then finds the object in `taken`, until the
    search has found no other. On that second visit it succeeds, so that the tree can do its best.
    """

    target = Input(MappedObject, "the object", default=None, name="object")
    gate = Input(
        Gate, "or else a gate; the task forgets the gates that it has passed", default=None
    )
    reason = Input(str, "why it cannot be the task's")

    def update(self) -> Status:
        found, gate = self.target, self.gate
        if found and not gate:
            ids, what = [found.id], f"{found.kind} {found.id}"
        elif gate and not found:
            ids, what = list(gate.ids), f"the gate at {gate.point}"
        else:
            raise ValueError("give either 'object' or 'gate'")
        if not self.task.rule_out(ids):
            return Status.SUCCESS
        if gate:
            self.task.remember("gates", [])
        return self.drop_task(f"{what} is ruled out: {self.reason}")
