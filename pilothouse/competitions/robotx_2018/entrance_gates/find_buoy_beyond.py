import math

from pilothouse import UNKNOWN, Check, Input, MappedObject, Output, Point, Status
from pilothouse.competitions.robotx_2018.entrance_gates.gate_line import GateLine
from pilothouse.skills import choose, label_evidence, next_to_inspect

# In the units of `label_evidence`: the least for a candidate, and what stands for one not yet seen.
_LEAST_EVIDENCE, _UNSEEN = -2.5, -1.0
_FOR_THE_SIDE = 0.3


class FindBuoyBeyond(Check):
    """Succeeds if a cone behind the entrance gates holds a totem to circle.

    With `side` it takes the one on that side of two, whatever their colours. Otherwise it takes the
    nearest that is of `color`, or of any if that is left out. With `likeliest` it weighs the labels
    and the side together, as a label may be wrong.
    """

    gates = Input(GateLine, "the row of gates")
    color = Input(str, "the totem's colour", default=None, vocabulary="colour")
    side = Input(str, "port or starboard, as the boat enters", default=None)
    cone_deg = Input(float, "the cone's whole angle", default=90.0)
    length = Input(float, "its length, in metres")
    likeliest = Input(bool, "take the likeliest, whatever its labels", default=False)
    place = Output(Point, "where the totem is")
    chance = Output(float, "with `likeliest`: the probability that it is the one")
    rival = Output(Point, "with `likeliest`: where the next likeliest is")
    rival_chance = Output(float, "with `likeliest`: the probability of that one, or 0")
    in_doubt = Output(bool, "with `likeliest`: whether a closer look could change the choice")
    doubtful = Output(MappedObject, "with `likeliest`: the object to look at")

    def update(self) -> Status:
        gates = self.gates
        objects = gates.beyond(self.world, math.radians(self.cone_deg), self.length)
        if self.likeliest:
            return self._weigh(objects)
        totems = [each for each in objects if each.kind == "totem"]
        if self.side:
            sign = -1 if self.side.lower() == "starboard" else 1
            pair = sorted(totems[:2], key=lambda each: sign * gates.centre.to_body(each.point)[1])
            # One that is known to be another colour is no candidate, whichever side it is on.
            pair.sort(key=lambda each: each.color not in (self.color, UNKNOWN) and bool(self.color))
            totems = pair if len(pair) == 2 else []
        elif self.color:
            totems = [each for each in totems if each.color == self.color.lower()]
        if not totems:
            wanted = "pair of totems" if self.side else f"{self.color or ''} totem".strip()
            return self.fail(f"no {wanted} is seen beyond the gates")
        self.place = totems[0].point
        return Status.SUCCESS

    def _weigh(self, objects: list[MappedObject]) -> Status:
        world, centre = self.world, self.gates.centre
        sign = {"port": -1, "starboard": 1}.get((self.side or "").lower(), 0)
        weighed: list[tuple[MappedObject | None, float]] = [
            (each, evidence + _FOR_THE_SIDE * (sign * centre.to_body(each.point)[1] > 0))
            for each in objects
            if (
                evidence := label_evidence(
                    world, each, ["totem"], [self.color.lower()] if self.color else ()
                )
            )
            > _LEAST_EVIDENCE
        ]
        if not weighed or not (choice := choose([*weighed, (None, _UNSEEN)])):
            return self.fail("no totem is seen beyond the gates")
        seen = [(e.point, chance) for e, chance in zip(*choice, strict=True) if e]
        (self.place, self.chance), (self.rival, self.rival_chance) = [*seen, (seen[0][0], 0.0)][:2]
        doubtful = next_to_inspect(filter(None, choice.in_doubt), world, self.task.notes)
        self.in_doubt, self.doubtful = bool(doubtful), doubtful or objects[0]
        return Status.SUCCESS
