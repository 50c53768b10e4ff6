from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.messages import UNKNOWN


class ColorIsKnown(Check):
    """Succeeds, giving it, if the votes on an object's colour are clear."""

    target = Input(MappedObject, "the object", name="object")
    color = Output(str, "its colour, or unknown")

    def update(self) -> Status:
        self.color = color = self.world.objects.get(self.target.id, self.target).color
        return self.fail("its colour is not known") if color == UNKNOWN else Status.SUCCESS
