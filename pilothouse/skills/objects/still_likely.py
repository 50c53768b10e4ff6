from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.looking.labels import label_chance
from pilothouse.world.beliefs import MappedObject

_DOUBTED_AT = 0.3


class StillLikely(Check):
    """A guard: fails, and returns the task to the pool, if an object has gone or grown unlikely.

    Unlike StillIs, it lets a task try an object whose labels were against it from the start.
    """

    target = Input(MappedObject, "the object, as the ready check saw it", name="object")
    kind = Input(str, "what it should be", default=None, vocabulary="kind")
    color = Input(str, "the colour that it should have", default=None, vocabulary="colour")
    chance = Output(float, "the probability that it is")

    def update(self) -> Status:
        world, wanted = self.world, [each and each.lower() for each in (self.kind, self.color)]
        if (now := world.objects.get(self.target.id)) is None:
            return self.drop_task(f"object {self.target.id} is no longer there")
        self.chance = chance = label_chance(world, now, *wanted)
        if chance < _DOUBTED_AT * label_chance(world, self.target, *wanted):
            return self.drop_task(f"object {now.id} now looks like a {now.color} {now.kind}")
        return Status.SUCCESS
