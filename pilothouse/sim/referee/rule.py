"""A scoring rule: a task's lines in the course file, and how the referee scores it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from pydantic import Field

from pilothouse.sim.attributes import Schedule
from pilothouse.sim.elements import Afloat, Element
from pilothouse.sim.referee.moment import Moment, Tally
from pilothouse.world.errors import suggest
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.schema import FieldError, Name, Settings
from pilothouse.world.yamlfile import KeyPath


@dataclass(frozen=True)
class Points:
    score: float
    max_score: float


@dataclass(frozen=True)
class Measure:
    """The result of a task that is scored by error or time; lower is better."""

    metric: str
    value: float


@dataclass(frozen=True)
class CourseInfo:
    """What a rule may know of the rest of its course."""

    objects: Mapping[str, Element]
    rules: Sequence["Rule"]
    time_limit: float
    sun_deg: float | None = None

    def get(self, object_id: str, kind: str | None = None, *path: str | int) -> Any:
        """Blames the field at `path` if there is no such object, or it is of another kind."""
        if (element := self.objects.get(object_id)) is None:
            cause = f"no object has the id '{object_id}'{suggest(object_id, self.objects)}"
            raise FieldError(cause, *path)
        if kind not in (None, element.kind):
            raise FieldError(f"'{object_id}' is a {element.kind}, not a {kind}", *path)
        return element

    def afloat(self, object_id: str, *path: str | int) -> Afloat:
        """As `get`, for a floating object of any kind."""
        if not isinstance(element := self.get(object_id, None, *path), Afloat):
            raise FieldError(f"'{object_id}' is a {element.kind}, not a floating object", *path)
        return element

    @property
    def floating(self) -> list[Afloat]:
        return [each for each in self.objects.values() if isinstance(each, Afloat)]

    def rule(self, task: str) -> Any:
        """Another task's rule, or None if the course does not have that task."""
        return next((each for each in self.rules if each.task == task), None)


class Rule(Settings):
    """Its fields are those of the task's entry in a course file. This base scores nothing."""

    # The name of the task that a subclass scores.
    scores: ClassVar[str] = ""
    # On a course with `gates_first`, no other task scores until this one has all its points.
    comes_first: ClassVar[bool] = False
    # Whether the run goes on to the time limit even when the boat has finished.
    needs_full_time: ClassVar[bool] = False

    task: str
    # To tell apart two uses of one task.
    name: Name | None = None
    # Public settings for the day, handed to the task as they stand.
    settings: dict[str, Any] = Field(default_factory=dict)

    def check(self, course: CourseInfo) -> None:
        """Raises FieldError if this does not fit the course's objects."""

    def places(self, course: CourseInfo) -> Mapping[KeyPath, Point]:
        """Where the boat has to go, by the field that says so. Each must be inside the fence."""
        return {}

    def ordered_gates(self) -> Sequence[tuple[str, str]]:
        """Gates to be crossed forwards and in this order, each as its port and starboard ids."""
        return ()

    def briefing(self, course: CourseInfo) -> Mapping[str, Any]:
        """What the judges tell the team, as fields of the task's entry in a mission."""
        return {}

    def attributes(self) -> Mapping[str, Mapping[str, Schedule]]:
        """Attributes that the task gives to objects, by the object's id."""
        return {}

    def drawing(self, course: CourseInfo) -> Iterable[Pose | Sequence[Point]]:
        """For pictures: a pose is drawn as a numbered arrow, and points as a dotted line."""
        return ()

    def start(self, course: CourseInfo) -> Tally:
        """The tally before the first step. The rule itself never changes."""
        return {}

    def watch(self, moment: Moment, tally: Tally) -> str | None:
        """Takes note of a step, and says what it changed, if anything."""
        return None

    def cut_short(self, moment: Moment, tally: Tally) -> None:
        """The run has ended early, as the boat has left the fence."""

    def moving_pinger(self, moment: Moment, tally: Tally) -> tuple[Point, float] | None:
        """The place and kilohertz of a pinger that the judges move as the task goes on."""
        return None

    def result(self, tally: Tally) -> Points | Measure | None:
        """It is asked at any time, from the start."""
        return None
