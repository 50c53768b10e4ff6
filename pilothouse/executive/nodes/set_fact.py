from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status


class SetFact(Skill):
    """Records a fact for other tasks, and in the journal. A surer one already there stands."""

    fact = Input(str, "its name; the task must list it under `provides`")
    value = Input(object, "a number, text, list, Point, Pose or Line")
    confidence = Input(float, "from 0 to 1", default=1.0)

    def update(self) -> Status:
        self.task.facts.learn(self.fact, self.value, self.confidence, self.task.name)
        return Status.SUCCESS
