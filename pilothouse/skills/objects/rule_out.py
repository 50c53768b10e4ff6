from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.world.beliefs import MappedObject


class RuleOut(Skill):
    """Marks an object as a look-alike, and returns the task to the pool to try another.

    It fails, as the tree ends there. The ready check then finds the object in `taken`, until the
    search has found no other. On that second visit it succeeds, so that the tree can do its best.
    """

    target = Input(MappedObject, "the object", name="object")
    reason = Input(str, "why it cannot be the task's")

    def update(self) -> Status:
        found = self.target
        if not self.task.rule_out([found.id]):
            return Status.SUCCESS
        return self.drop_task(f"{found.kind} {found.id} is ruled out: {self.reason}")
