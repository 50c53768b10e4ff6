from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate import gates_behind


class CloseGates(Skill):
    """Keeps the rest of the mission out of the gates that this task has passed.

    Judges may penalise a gate that is crossed backwards later. An order that names the gate, as
    PassGate's does, still goes through it.
    """

    def update(self) -> Status:
        self.task.close(gate.line for gate in gates_behind(self.task.notes))
        return Status.SUCCESS
