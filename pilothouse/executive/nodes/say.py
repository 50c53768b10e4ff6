from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status


class Say(Skill):
    """Adds a line to the timeline."""

    text = Input(str, "what to say")

    def update(self) -> Status:
        self.task.say(self.text)
        return Status.SUCCESS
