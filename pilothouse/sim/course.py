"""The course file: the truth, which only the simulator and referee read."""

from typing import Annotated, Any, Self

import shapely
import yaml
from pydantic import Field, PlainValidator, SerializeAsAny, model_validator

from pilothouse.sim.elements import AnyElement, Element
from pilothouse.sim.light import Light
from pilothouse.sim.referee.rule import Layout, TaskSpec
from pilothouse.sim.referee.rules import OPENING_TASK, SPECS
from pilothouse.sim.referee.scan_the_code import ScanTheCodeSpec
from pilothouse.world.area import Boundary
from pilothouse.world.errors import suggest
from pilothouse.world.geodesy import Origin
from pilothouse.world.schema import (
    Degrees,
    FieldError,
    NonNegative,
    Place,
    Positive,
    Settings,
    refuse_repeats,
    validate_file,
)
from pilothouse.world.yamlfile import Document

MAX_OBJECTS = 5000
MAX_TASKS = 200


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


class Current(Settings):
    speed: Annotated[float, Field(ge=0, le=5)] = 0.0
    toward_deg: Degrees = 0.0


def _task_spec(fields: Any) -> TaskSpec:
    if isinstance(fields, TaskSpec):
        return fields
    if isinstance(fields, str):
        fields = {"task": fields}
    if not isinstance(fields, dict) or "task" not in fields:
        raise ValueError("each entry of 'tasks' needs a 'task' field that names it")
    name = str(fields["task"]).strip().lower()
    if name not in SPECS:
        hint = suggest(name, SPECS, most_listed=len(SPECS))
        raise FieldError(f"unknown task '{fields['task']}'{hint}", "task")
    return SPECS[name].model_validate(fields | {"task": name})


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
    # No other task scores until the navigation gates are cleared.
    gates_first: bool = True
    objects: Annotated[tuple[AnyElement, ...], Field(max_length=MAX_OBJECTS)] = ()
    tasks: Annotated[
        tuple[SerializeAsAny[Annotated[TaskSpec, PlainValidator(_task_spec)]], ...],
        Field(max_length=MAX_TASKS),
    ] = ()

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        refuse_repeats("id", (element.id for element in self.objects), "objects")
        refuse_repeats("task", (spec.task for spec in self.tasks), "tasks")
        water = shapely.Polygon(self.fence)
        if not shapely.contains_xy(water, self.start.north, self.start.east):
            raise FieldError(
                "the start is outside the fence, whose corners are [north, east]", "start"
            )
        layout = self.layout
        for index, spec in enumerate(self.tasks):
            try:
                spec.check(layout)
            except FieldError as error:
                raise FieldError(str(error), "tasks", index, *error.path) from None
            for path, place in spec.places(layout).items():
                if not shapely.contains_xy(water, *place):
                    cause = f"{spec.task} sends the boat to {place}, outside the fence"
                    raise FieldError(cause, "tasks", index, *path)
        return self

    @property
    def elements(self) -> dict[str, Element]:
        return {element.id: element for element in self.objects}

    @property
    def lights(self) -> dict[str, Light]:
        """By the id of the tower that shows each."""
        return {tower: light for spec in self.tasks for tower, light in spec.lights().items()}

    @property
    def layout(self) -> Layout:
        codes = (spec.sequence for spec in self.tasks if isinstance(spec, ScanTheCodeSpec))
        return Layout(self.elements, self.time_limit, self.sun_deg, next(codes, None))

    def briefing(self) -> dict[str, Any]:
        """What the judges tell a team, as a mission file's fields: no positions, no answers."""
        layout = self.layout
        tasks = [spec.briefing(layout) for spec in self.tasks]
        opening = [
            spec.task for spec in self.tasks if self.gates_first and spec.task == OPENING_TASK
        ]
        for spec, entry in zip(self.tasks, tasks, strict=True):
            entry["settings"] = entry.get("settings", {}) | spec.settings
            entry["after"] = [] if spec.task == OPENING_TASK else opening
        return {
            "origin": self.origin.model_dump(),
            "fence": self.fence,
            "time_limit": self.time_limit,
            "tasks": tasks,
        }

    def to_yaml(self) -> str:
        fields = {"format": self.format} | self.model_dump(mode="json", exclude_defaults=True)
        return yaml.safe_dump(fields, sort_keys=False, default_flow_style=None, width=100)


def parse_course(document: Document) -> Course:
    return validate_file(Course, document, "course")
