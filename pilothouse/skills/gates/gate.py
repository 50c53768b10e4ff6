"""What the gate skills share: a gate, the rules for recognising one, and the gates passed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from pilothouse.executive.context import TaskContext
from pilothouse.skills.looking.labels import label_evidence
from pilothouse.world.beliefs import MappedObject, World
from pilothouse.world.errors import InputError
from pilothouse.world.geometry import Line, Point, Pose
from pilothouse.world.kinds import KindName
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.schema import Color, Positive, Settings, one_of, validate
from pilothouse.world.textfile import named_values
from pilothouse.world.yamlfile import Document

PORT, STARBOARD = -1, 1
_SURE_SHARE = 0.6


class GateRules(Settings):
    red_side: Annotated[str, one_of("side", ("port", "starboard"))] = "port"
    buoy_kinds: tuple[KindName, ...] = ("marker",)
    # Left out, anything that the boat fits through.
    min_width: Positive | None = None
    max_width: Positive = 15.0
    # How far off the next gate may be, in widths of the last, and how far to either side.
    max_spacing_widths: Annotated[float, Field(gt=0, le=50)] = 10.0
    search_cone_deg: Annotated[float, Field(ge=0, le=120)] = 50.0
    # The colours, if any, that stand in for green at the first and last gates.
    start_color: Color | None = None
    end_color: Color | None = None

    @classmethod
    def from_text(cls, text: str) -> "GateRules":
        """As `buoy_kinds=ball,marker; max_width=3`. The kinds may be a plugin's."""
        fields: dict[str, Any] = named_values(text)
        kinds = tuple(each.strip() for each in fields.pop("buoy_kinds", "marker").split(","))
        try:
            return validate(cls, Document("", fields, {}), fields).model_copy(
                update={"buoy_kinds": kinds}
            )
        except InputError as error:
            raise ValueError(error.cause) from None

    def longest_leg(self, gate: "Gate") -> float:
        """How far beyond a gate the next may be."""
        return self.max_spacing_widths * gate.line.width

    def side_of(self, buoy: MappedObject) -> int:
        """PORT, STARBOARD, or 0 if its colour does not say."""
        red = PORT if self.red_side == "port" else STARBOARD
        if buoy.color == "red":
            return red
        return -red if buoy.color in ("green", self.start_color, self.end_color) else 0

    def kind_evidence(self, buoy: MappedObject, world: World) -> float:
        """A camera can hardly tell a marker from a totem, so by camera alone colour decides."""
        evidence = label_evidence(world, buoy, self.buoy_kinds)
        alike = buoy.kind in ("totem", UNKNOWN) and world.by_camera_alone and self.side_of(buoy)
        return max(0.0, evidence) if alike else evidence

    def side_evidence(self, buoy: MappedObject, world: World, side: int) -> float:
        """What its colour says for its lying on that side."""
        red = (side == PORT) == (self.red_side == "port")
        others = filter(None, dict.fromkeys(("green", self.start_color, self.end_color)))
        return label_evidence(world, buoy, colors=("red",) if red else tuple(others))


@dataclass(frozen=True)
class Gate:
    """The ids of its buoys, with None for one that is only supposed to be there."""

    port: int | None
    starboard: int | None
    line: Line

    @classmethod
    def between(cls, port: MappedObject, starboard: MappedObject) -> "Gate":
        return cls(port.id, starboard.id, Line(port.point, starboard.point))

    @property
    def ids(self) -> tuple[int, ...]:
        return tuple(each for each in (self.port, self.starboard) if each is not None)

    @property
    def centre(self) -> Pose:
        return self.line.centre

    @property
    def point(self) -> Point:
        return self.centre.point

    def sure_line(self, beam: float) -> Line:
        """Where to cross. With one buoy, the gate may be narrower than is supposed."""
        port, starboard = self.line
        width = min(self.line.width, max(_SURE_SHARE * self.line.width, 2.6 * beam))
        if self.starboard is None:
            return Line(port, port.moved(port.bearing_to(starboard), width))
        if self.port is None:
            return Line(starboard.moved(starboard.bearing_to(port), width), starboard)
        return self.line

    def buoys(self, world: World) -> list[MappedObject]:
        return [world.objects[each] for each in self.ids if each in world.objects]

    def has_color(self, world: World, color: str | None) -> bool:
        return any(buoy.color == color for buoy in self.buoys(world))

    def has_sides(self, world: World, rules: GateRules) -> bool:
        """Whether a colour says which way it faces."""
        return any(map(rules.side_of, self.buoys(world)))

    def agreement(self, world: World, rules: GateRules) -> int:
        """Positive if its colours say that it faces this way, and negative if the other."""
        sides = {buoy.id: rules.side_of(buoy) for buoy in self.buoys(world)}
        return sides.get(self.starboard or 0, 0) - sides.get(self.port or 0, 0)

    def color_evidence(self, world: World, rules: GateRules) -> float:
        sides = {self.port: PORT, self.starboard: STARBOARD}
        return sum(rules.side_evidence(each, world, sides[each.id]) for each in self.buoys(world))

    def evidence(self, world: World, rules: GateRules) -> float:
        """What its buoys' labels say for its being a gate that faces this way."""
        kinds = sum(rules.kind_evidence(each, world) for each in self.buoys(world))
        return kinds + self.color_evidence(world, rules)

    def direction(self, world: World, rules: GateRules) -> float:
        """The log of the odds that it faces this way, and not the other."""
        return self.color_evidence(world, rules) - self.reversed().color_evidence(world, rules)

    def located(self, world: World) -> "Gate":
        """The same gate, where the map now has it."""
        buoys = self.buoys(world)
        return Gate.between(*buoys) if len(buoys) == 2 else self

    def reversed(self) -> "Gate":
        return Gate(self.starboard, self.port, Line(self.line.starboard, self.line.port))


def half_gate(buoy: MappedObject, side: int, other: Gate) -> Gate:
    """The gate that a buoy on that side would make, as wide as another before or after it."""
    ahead = other.centre.to_body(buoy.point)[0]
    same_side = other.line.port if side == PORT else other.line.starboard
    onward = same_side.bearing_to(buoy.point) if ahead > 0 else buoy.point.bearing_to(same_side)
    partner = buoy.point.moved(onward - side * math.pi / 2, other.line.width)
    if side == PORT:
        return Gate(buoy.id, None, Line(buoy.point, partner))
    return Gate(None, buoy.id, Line(partner, buoy.point))


def gates_behind(notes: Mapping[str, Any]) -> list[Gate]:
    """The gates that this task has passed or skipped, in order."""
    return [Gate(*gate) for *gate, _ in notes.get("gates", [])]


def gates_passed(notes: Mapping[str, Any]) -> int:
    return sum(passed for *_, passed in notes.get("gates", []))


def put_behind(task: TaskContext, gate: Gate, *, passed: bool) -> None:
    entry = (gate.port, gate.starboard, gate.line, passed)
    task.remember("gates", [*task.notes.get("gates", []), entry])
    task.take(gate.ids)
