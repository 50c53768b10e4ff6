import math

from pilothouse import UNKNOWN, Check, Input, MappedObject, Output, Point, Status
from pilothouse.competitions.robotx_2018.obstacle_field.corners import ObstacleField
from pilothouse.fields import LIGHT_COLORS
from pilothouse.skills import choose, has_looked, label_evidence, next_to_inspect

# In the units of `label_evidence`: the least for a candidate; how much less likely a totem is
# to have a colour that is not in the order; and for the totem's not being on the map.
_LEAST_EVIDENCE, _NOT_IN_THE_ORDER, _NOT_SEEN = -2.5, 1.0, -2.0


class FindTotem(Check):
    """Succeeds, giving the nearest, if an obstacle field holds a totem of a colour.

    Of those whose colour is unknown, it leaves out any that the task has circled. With `likeliest`
    it weighs all the labels in the field, as one may be wrong and no two totems share a colour.
    """

    field = Input(ObstacleField, "the field")
    color = Input(str, "the colour, which may be unknown", vocabulary="colour")
    unvisited = Input(bool, "leave out those that the task has looked at", default=False)
    likeliest = Input(bool, "take the likeliest, whatever its labels", default=False)
    order = Input(
        list[str], "with `likeliest`: the task's colours", default="", vocabulary="colour"
    )
    totem = Output(MappedObject, "the totem")
    place = Output(Point, "where it is")
    chance = Output(float, "with `likeliest`: the probability that it has that colour")
    in_doubt = Output(bool, "with `likeliest`: whether a closer look could change the choice")
    doubtful = Output(MappedObject, "with `likeliest`: the object to look at")

    def update(self) -> Status:
        notes, color = self.task.notes, self.color.lower()
        if self.likeliest:
            return self._weigh(color)
        circled = notes.get("circled", []) if color == UNKNOWN else []
        totems = [
            each
            for each in self.field.contents(self.world)
            if (each.kind, each.color) == ("totem", color)
            and each.id not in circled
            and not (self.unvisited and has_looked(notes, each.point))
        ]
        if not totems:
            return self.fail(f"no {color} totem is in the field")
        self.totem = totem = min(
            totems, key=lambda each: each.point.distance_to(self.world.motion.point)
        )
        self.place = totem.point
        return Status.SUCCESS

    def _weigh(self, color: str) -> Status:
        world, circled = self.world, self.task.notes.get("circled", [])
        objects = sorted(
            (e for e in self.field.contents(world) if e.color != UNKNOWN or e.id not in circled),
            key=lambda each: each.point.distance_to(world.motion.point),
        )
        evidence = {
            name: [label_evidence(world, each, ["totem"], [name]) for each in objects]
            for name in dict.fromkeys([color, *self.order, *LIGHT_COLORS])
        }

        def claim(index: int, name: str) -> float:
            """What would be lost if that object could not be the totem of that other colour."""
            others = [each for at, each in enumerate(evidence[name]) if at != index]
            lead = evidence[name][index] - max([0.0, *others])
            return max(0.0, lead - _NOT_IN_THE_ORDER * (name not in self.order))

        def explained(index: int) -> float:
            """As another totem, or as one more of the field's many buoys of one colour."""
            seen = objects[index].color
            alike = sum(each.color == seen not in (UNKNOWN, color) for each in objects)
            return max(math.log(max(1, alike)), *(claim(index, e) for e in evidence if e != color))

        weighed = [
            (each, evidence[color][at] - explained(at))
            for at, each in enumerate(objects)
            if evidence[color][at] > _LEAST_EVIDENCE
        ]
        if not (choice := choose(weighed)):
            return self.fail(f"no {color} totem is in the field")
        self.totem = totem = choice.ranked[0]
        doubtful = next_to_inspect(choice.in_doubt, world, self.task.notes)
        # The totem may also be none of these.
        odds = sum(math.exp(each - _NOT_SEEN) for _, each in weighed)
        self.place, self.chance = totem.point, choice.chance * odds / (1 + odds)
        self.in_doubt, self.doubtful = bool(doubtful), doubtful or totem
        return Status.SUCCESS
