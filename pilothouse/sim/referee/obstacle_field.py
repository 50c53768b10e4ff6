"""A field of buoys to cross from one side to the opposite one, with totems to circle in order."""

from typing import Annotated, Any

import shapely
from pydantic import Field

from pilothouse.sim.elements import Color
from pilothouse.sim.referee.gates import crossing
from pilothouse.sim.referee.laps import completes_lap
from pilothouse.sim.referee.rule import Layout, Moment, Points, Rule, TaskSpec
from pilothouse.world.geometry import Point
from pilothouse.world.schema import FieldError, Name, NonNegative, Positive
from pilothouse.world.yamlfile import KeyPath


class ObstacleFieldSpec(TaskSpec):
    corners: tuple[Name, Name, Name, Name]
    totems: Annotated[tuple[Name, ...], Field(max_length=20)] = ()
    # Left out, the light tower's code.
    order: Annotated[tuple[Color, ...], Field(max_length=20)] | None = None
    # The others are circled anticlockwise.
    clockwise: tuple[Color, ...] = ("red",)
    reach: Positive = 12.0
    crossing_points: NonNegative = 100.0
    points_per_totem: NonNegative = 100.0

    def colors(self, layout: Layout) -> tuple[str, ...]:
        return layout.linked("order") if self.order is None else self.order

    def check(self, layout: Layout) -> None:
        field = shapely.Polygon([layout.afloat(each, "corners").point for each in self.corners])
        if not field.is_valid or not field.area:
            raise FieldError("list the four corners in order round the field", "corners")
        colors = [layout.afloat(each, "totems").color for each in self.totems]
        for color in self.colors(layout):
            if colors.count(color) != 1:
                raise FieldError(f"exactly one of the totems must be {color}", "totems")

    def places(self, layout: Layout) -> dict[KeyPath, Point]:
        return {
            (field, index): layout.afloat(each).point
            for field, ids in (("corners", self.corners), ("totems", self.totems))
            for index, each in enumerate(ids)
        }

    def briefing(self, layout: Layout) -> dict[str, Any]:
        settings = {
            "order": self.order,
            "clockwise": self.clockwise,
            "reach": self.reach,
            "crossing_points": self.crossing_points,
            "points_per_totem": self.points_per_totem,
        }
        return {
            "task": self.task,
            "points": self.crossing_points + self.points_per_totem * len(self.colors(layout)),
            "wants": ["code"] if self.order is None else [],
            "settings": settings,
        }

    def rule(self, layout: Layout) -> Rule:
        return ObstacleFieldRule(self, layout)


class ObstacleFieldRule(Rule):
    """Circling a totem that comes later in the order scores, but closes those before it."""

    def __init__(self, spec: ObstacleFieldSpec, layout: Layout) -> None:
        self._spec = spec
        by_color = {layout.afloat(each).color: each for each in spec.totems}
        self._order = [by_color[color] for color in spec.colors(layout)]
        self._clockwise = {each: color in spec.clockwise for color, each in by_color.items()}
        corners = spec.corners
        # Taken this way round, each side faces into the field.
        if not shapely.LinearRing([layout.afloat(each).point for each in corners]).is_ccw:
            corners = corners[::-1]
        self._sides = [(corners[index], corners[index - 1]) for index in range(4)]
        self.tally = {"entered_by": None, "crossed": False, "next": 0, "circled": 0, "laps": {}}

    def watch(self, moment: Moment) -> str | None:
        changes = (self._watch_crossing(moment), self._watch_totems(moment))
        return "; ".join(filter(None, changes)) or None

    def _watch_crossing(self, moment: Moment) -> str | None:
        tally = self.tally
        for number, side in enumerate(() if tally["crossed"] else self._sides):
            way = crossing(*side, moment)
            if way < 0 and tally["entered_by"] == (number + 2) % 4:
                tally["crossed"] = True
                return "the field crossed"
            if way:
                tally["entered_by"] = number if way > 0 else None
        return None

    def _watch_totems(self, moment: Moment) -> str | None:
        tally = self.tally
        for totem in dict.fromkeys(self._order[tally["next"] :]):
            if completes_lap(
                tally["laps"], totem, moment, self._clockwise[totem], self._spec.reach
            ):
                following = self._order.index(totem, tally["next"]) + 1
                tally.update(next=following, circled=tally["circled"] + 1)
                return f"{totem} circled"
        return None

    def result(self) -> Points:
        crossing_points, each = self._spec.crossing_points, self._spec.points_per_totem
        return Points(
            self.tally["crossed"] * crossing_points + self.tally["circled"] * each,
            crossing_points + len(self._order) * each,
        )
