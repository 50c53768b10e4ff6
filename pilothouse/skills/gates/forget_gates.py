from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Status


class ForgetGates(Skill):
    """Forgets which gates the task has passed, so that it can run them again in the right order."""

    def update(self) -> Status:
        self.task.remember("gates", [])
        return Status.SUCCESS
