"""The course file: the truth, which only the simulator and referee read."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Self

import shapely
import yaml
from pydantic import Field, PlainValidator, SerializeAsAny, model_validator

from pilothouse.sim.elements import Element
from pilothouse.sim.referee.rule import TaskSpec
from pilothouse.sim.referee.rules import SPECS, UNSCORED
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
from pilothouse.world.yamlfile import Document, read_yaml

MAX_OBJECTS = 5000
MAX_TASKS = 200
OPENING_TASK = "navigation_gates"


class Wind(Settings):
    speed: Annotated[float, Field(ge=0, le=40)] = 0.0
    from_deg: Degrees = 0.0
    # The standard deviation of the speed; a quarter of it when left out.
    gust: Annotated[float, Field(ge=0, le=20)] | None = None
    gust_time: Positive = 2.0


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
        hint = suggest(name, [*SPECS, *UNSCORED]) or suggest(name, SPECS)
        raise FieldError(f"unknown task '{fields['task']}'{hint}", "task")
    return SPECS[name].model_validate(fields | {"task": name})


class Course(Settings):
    format: int = 1
    origin: Origin
    start: Place = Place(north=0, east=0)
    fence: Boundary
    time_limit: Annotated[float, Field(gt=0, le=172_800)] = 900.0
    wind: Wind = Wind()
    current: Current = Current()
    contact_penalty: NonNegative = 50.0
    objects: Annotated[tuple[Element, ...], Field(max_length=MAX_OBJECTS)] = ()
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
        elements = self.elements
        for index, spec in enumerate(self.tasks):
            try:
                spec.check(elements)
            except FieldError as error:
                raise FieldError(str(error), "tasks", index, *error.path) from None
            for path, place in spec.places(elements).items():
                if not shapely.contains_xy(water, *place):
                    cause = f"{spec.task} sends the boat to {place}, outside the fence"
                    raise FieldError(cause, "tasks", index, *path)
        return self

    @property
    def elements(self) -> dict[str, Element]:
        return {element.id: element for element in self.objects}

    def briefing(self) -> dict[str, Any]:
        """What the judges tell a team, as a mission file's fields: no positions, no answers."""
        elements = self.elements
        tasks = [spec.briefing(elements) for spec in self.tasks]
        opening = [spec.task for spec in self.tasks if spec.task == OPENING_TASK]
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


def load_course(path: Path, warn: Callable[[str], None] = print) -> Course:
    return parse_course(read_yaml(path), warn)[0]


def parse_course(document: Document, warn: Callable[[str], None]) -> tuple[Course, Document]:
    """The course, and its document less any tasks that had to be left out."""
    tasks = document.value.get("tasks") if isinstance(document.value, dict) else None
    entries = tasks[:MAX_TASKS] if isinstance(tasks, list) else []
    warnings = []
    for index, entry in reversed(list(enumerate(entries))):
        name = str(entry.get("task") if isinstance(entry, dict) else entry).strip().lower()
        if name in UNSCORED:
            cause = f"the task '{name}' is not built yet, so it is left out and not scored"
            warnings.append(str(document.error(cause, "tasks", index)))
            document = document.without("tasks", index)
    course = validate_file(Course, document, "course")
    for warning in reversed(warnings):
        warn(warning)
    return course, document
