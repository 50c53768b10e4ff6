"""VRX's wildlife: the time taken to circle some animals, less a bonus for each goal that is met."""

from typing import Annotated, Any

from pydantic import Field

from pilothouse.sim.referee.laps import completes_lap
from pilothouse.sim.referee.rule import Layout, Measure, Moment, Rule, TaskSpec
from pilothouse.world.geometry import Point
from pilothouse.world.schema import FieldError, Name, NonNegative, Positive
from pilothouse.world.yamlfile import KeyPath

_GOALS = ("clockwise", "anticlockwise", "avoid")
Animals = Annotated[tuple[Name, ...], Field(max_length=20)]


class WildlifeSpec(TaskSpec):
    clockwise: Animals = ()
    anticlockwise: Animals = ()
    avoid: Animals = ()
    reach: Positive = 10.0
    bonus_seconds: NonNegative = 30.0

    def check(self, layout: Layout) -> None:
        named = set()
        for goal in _GOALS:
            for animal in getattr(self, goal):
                if (kind := layout.afloat(animal, goal).kind) != "animal":
                    raise FieldError(f"'{animal}' is a {kind}, not an animal", goal)
                if animal in named:
                    raise FieldError(f"'{animal}' has two goals", goal)
                named.add(animal)
        if not self.clockwise + self.anticlockwise:
            raise FieldError("name an animal to circle, under 'clockwise' or 'anticlockwise'")

    def places(self, layout: Layout) -> dict[KeyPath, Point]:
        return {
            (goal, index): layout.afloat(animal).point
            for goal in _GOALS[:2]
            for index, animal in enumerate(getattr(self, goal))
        }

    def briefing(self, layout: Layout) -> dict[str, Any]:
        """VRX broadcasts where the animals are. The boat is told where they start."""
        places = {
            goal: [layout.afloat(each).point for each in getattr(self, goal)] for goal in _GOALS
        }
        return {"task": self.task, "settings": places | {"reach": self.reach}}

    def rule(self, layout: Layout) -> Rule:
        return WildlifeRule(self, layout.time_limit)


class WildlifeRule(Rule):
    def __init__(self, spec: WildlifeSpec, time_limit: float) -> None:
        self._spec = spec
        self._time_limit = time_limit
        self.tally = {"circled": [], "disturbed": [], "laps": {}}

    def watch(self, moment: Moment) -> str | None:
        spec, tally, change = self._spec, self.tally, None
        if "finished_at" in tally:
            return None
        if moment.new_contact:
            tally["laps"] = {}
        for animal in sorted({*spec.avoid} - {*tally["disturbed"]}):
            if moment.scene.where(animal).distance_to(moment.pose.point) < spec.reach:
                tally["disturbed"], change = [*tally["disturbed"], animal], f"too close to {animal}"
        to_circle = spec.clockwise + spec.anticlockwise
        for animal in sorted({*to_circle} - {*tally["circled"]}):
            if completes_lap(tally["laps"], animal, moment, animal in spec.clockwise, spec.reach):
                tally["circled"], change = [*tally["circled"], animal], f"{animal} circled"
        if len(tally["circled"]) == len(to_circle):
            tally["finished_at"] = moment.time
        return change

    def result(self) -> Measure:
        spec, tally = self._spec, self.tally
        met = len(tally["circled"]) + len(spec.avoid) - len(tally["disturbed"])
        return Measure(
            "seconds", tally.get("finished_at", self._time_limit) - met * spec.bonus_seconds
        )
