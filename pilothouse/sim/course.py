"""The course file: the truth, which only the simulator and referee read."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Protocol, Self

import shapely
import yaml
from pydantic import Field, PlainValidator, SerializeAsAny, ValidationInfo, model_validator

from pilothouse.sim.elements import AnyElement, Element
from pilothouse.sim.referee.rule import CourseInfo, Rule
from pilothouse.sim.referee.scorer import ask, ask_for_dict
from pilothouse.world.area import Boundary
from pilothouse.world.errors import suggest
from pilothouse.world.geodesy import Origin
from pilothouse.world.kinds import Kind
from pilothouse.world.schema import (
    Degrees,
    FieldError,
    NonNegative,
    Place,
    Positive,
    Settings,
    numbered,
    refuse_repeats,
    validate_file,
)
from pilothouse.world.yamlfile import Document

if TYPE_CHECKING:
    from pilothouse.sim.scene import Scene

MAX_OBJECTS = 5000
MAX_TASKS = 200
_FROM_A_PLUGIN = "; if a plugin adds it, give the mission that names the plugin, with --mission"


class Wind(Settings):
    speed: Annotated[float, Field(ge=0, le=40)] = 0.0
    from_deg: Degrees = 0.0
    # The standard deviation of the speed; a quarter of it when left out.
    gust: Annotated[float, Field(ge=0, le=20)] | None = None
    gust_time: Positive = 2.0


class Waves(Settings):
    # The significant height; from the wind when left out.
    height: Annotated[float, Field(ge=0, le=3)] | None = None
    period: Annotated[float, Field(ge=1, le=20)] = 2.5
    # Whether they push and rock the hull. They always tilt raw sensors.
    move_hull: bool = False


class Current(Settings):
    speed: Annotated[float, Field(ge=0, le=5)] = 0.0
    toward_deg: Degrees = 0.0


class Parts(Protocol):
    """What plugins have added that a course may use. It is the context of a course's validation."""

    @property
    def kinds(self) -> Mapping[str, Kind]: ...

    @property
    def course_tasks(self) -> Mapping[str, type[Rule]]:
        """Every task, with the base `Rule` for one that has no scoring."""


def _rule(fields: Any, info: ValidationInfo) -> Rule:
    if isinstance(fields, Rule):
        return fields
    if isinstance(fields, str):
        fields = {"task": fields}
    if not isinstance(fields, dict) or "task" not in fields:
        raise ValueError("each entry of 'tasks' needs a 'task' field that names it")
    name = str(fields["task"]).strip().lower()
    rules: Mapping[str, type[Rule]] = info.context.course_tasks if info.context else {}
    if name not in rules:
        hint = suggest(name, rules, most_listed=0) or _FROM_A_PLUGIN
        raise FieldError(f"unknown task '{fields['task']}'{hint}", "task")
    return rules[name].model_validate(fields | {"task": name}, context=info.context)


class Course(Settings):
    format: int = 1
    origin: Origin
    start: Place = Place(north=0, east=0)
    fence: Boundary
    time_limit: Annotated[float, Field(gt=0, le=172_800)] = 900.0
    wind: Wind = Wind()
    waves: Waves = Waves()
    current: Current = Current()
    # The bearing of a sun that is low enough to dazzle.
    sun_deg: Degrees | None = None
    contact_penalty: NonNegative = 50.0
    # No other task scores until the one that comes first, such as a pair of gates, is done.
    gates_first: bool = True
    # Whether a contact pushes the boat, and a dock stops it.
    solid: bool = False
    # Whether the referee penalises gates crossed the wrong way, and takes only first reports.
    strict: bool = False
    objects: Annotated[tuple[AnyElement, ...], Field(max_length=MAX_OBJECTS)] = ()
    tasks: Annotated[
        tuple[SerializeAsAny[Annotated[Rule, PlainValidator(_rule)]], ...],
        Field(max_length=MAX_TASKS),
    ] = ()

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        refuse_repeats("id", (element.id for element in self.objects), "objects")
        refuse_repeats("task", numbered((each.task, each.name) for each in self.tasks), "tasks")
        water = shapely.Polygon(self.fence)
        if not shapely.contains_xy(water, self.start.north, self.start.east):
            raise FieldError(
                "the start is outside the fence, whose corners are [north, east]", "start"
            )
        info = self.info
        for index, rule in enumerate(self.tasks):
            try:
                ask(rule, rule.check, info)
                places = ask_for_dict(rule, rule.places, info)
                for object_id in ask_for_dict(rule, rule.attributes):
                    info.afloat(object_id)
                for port, starboard in ask(rule, rule.ordered_gates):
                    info.afloat(port), info.afloat(starboard)
                ask(rule, rule.briefing, info)
            except FieldError as error:
                raise FieldError(str(error), "tasks", index, *error.path) from None
            for path, place in places.items():
                if not shapely.contains_xy(water, *place):
                    cause = f"{rule.task} sends the boat to {place}, outside the fence"
                    raise FieldError(cause, "tasks", index, *path)
        return self

    @property
    def elements(self) -> dict[str, Element]:
        return {element.id: element for element in self.objects}

    @property
    def rules(self) -> dict[str, Rule]:
        """By the name of each use of a task."""
        names = numbered((each.task, each.name) for each in self.tasks)
        return dict(zip(names, self.tasks, strict=True))

    @property
    def first_tasks(self) -> list[str]:
        """Those that must be done before any other scores."""
        return [name for name, rule in self.rules.items() if self.gates_first and rule.comes_first][
            :1
        ]

    @property
    def info(self) -> CourseInfo:
        return CourseInfo(self.elements, self.tasks, self.time_limit, self.sun_deg)

    def scene(self, seed: int = 0) -> "Scene":
        # Not at the top: it loads numba, and checking a file need not wait for that.
        from pilothouse.sim.scene import Scene

        scene = Scene(self.objects, seed)
        for rule in self.tasks:
            for object_id, schedules in rule.attributes().items():
                scene.schedules.setdefault(object_id, {}).update(schedules)
        return scene

    def briefing(self) -> dict[str, Any]:
        """What the judges tell a team, as a mission file's fields: no positions, no answers."""
        info, first, tasks = self.info, self.first_tasks, []
        for name, rule in self.rules.items():
            entry = {"task": rule.task, "name": name, **ask_for_dict(rule, rule.briefing, info)}
            entry["settings"] = {**entry.get("settings", {}), **rule.settings}
            entry["after"] = [*entry.get("after", ()), *(each for each in first if each != name)]
            tasks.append(entry)
        return {
            "origin": self.origin.model_dump(),
            "fence": self.fence,
            "time_limit": self.time_limit,
            "tasks": tasks,
        }

    def to_yaml(self) -> str:
        fields = {"format": self.format} | self.model_dump(mode="json", exclude_defaults=True)
        return yaml.safe_dump(fields, sort_keys=False, default_flow_style=None, width=100)


def parse_course(document: Document, parts: Parts) -> Course:
    return validate_file(Course, document, "course", context=parts)
