"""What each task contributes to the referee: its lines in the course file, and its rule."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import Field

from pilothouse.sim.elements import Element
from pilothouse.sim.scene import Scene
from pilothouse.world.errors import suggest
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.schema import FieldError, Settings
from pilothouse.world.yamlfile import KeyPath


class Moment(NamedTuple):
    """One step of true motion."""

    time: float
    before: Pose
    pose: Pose
    scene: Scene
    new_contact: bool


@dataclass(frozen=True)
class Points:
    score: float
    max_score: float


@dataclass(frozen=True)
class Measure:
    """The result of a task that VRX scores by error or time; lower is better."""

    metric: str
    value: float


class Rule(ABC):
    """Keeps all that it has seen in `tally`, as JSON values, so that a run can resume."""

    tally: dict[str, Any]
    # Whether the run must go on to the time limit even when the boat has finished.
    needs_full_time = False

    @abstractmethod
    def watch(self, moment: Moment) -> str | None:
        """Takes note of a step, and says what it changed, if anything."""

    def cut_short(self, moment: Moment, time_limit: float) -> None:  # noqa: B027
        """The run has ended early, through the boat's fault."""

    @abstractmethod
    def result(self) -> Points | Measure: ...


class TaskSpec(Settings, ABC):
    task: str
    # Public settings for the day, handed to the task as they stand.
    settings: dict[str, Any] = Field(default_factory=dict)

    def check(self, elements: Mapping[str, Element]) -> None:
        """Raises FieldError if this does not fit the course's objects."""

    def places(self, elements: Mapping[str, Element]) -> dict[KeyPath, Point]:
        """Where the boat has to go, by the field that says so."""
        return {}

    @abstractmethod
    def briefing(self, elements: Mapping[str, Element]) -> dict[str, Any]:
        """The task's entry in the default mission."""

    @abstractmethod
    def rule(self) -> Rule: ...


def require_element(elements: Mapping[str, Element], element_id: str, *path: str | int) -> Element:
    if element_id not in elements:
        cause = f"no object has the id '{element_id}'{suggest(element_id, elements)}"
        raise FieldError(cause, *path)
    return elements[element_id]
