from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status


class Expect(Skill):
    """States the points earned so far, which stand even if the task fails later.

    A tree that never uses it expects, on success, the points that its ready check offered.
    """

    points = Input(float, "the task's total so far, before fallbacks")

    def update(self) -> Status:
        self.task.expect(self.points)
        return Status.SUCCESS
