from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.gates.gate import Gate, put_behind


class SkipGate(Skill):
    """Gives up a gate, so that the next one is looked for beyond it."""

    gate = Input(Gate, "the gate")

    def update(self) -> Status:
        put_behind(self.task, self.gate, passed=False)
        return Status.SUCCESS
