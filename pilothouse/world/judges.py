"""The `judges` block of a mission file: whom to report to, and as whom."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from pilothouse.world.errors import suggest
from pilothouse.world.reports import Report
from pilothouse.world.schema import FieldError, Name, Settings, one_of
from pilothouse.world.secrets import hidden

ROBOTX_2018, ROBOTX_2022, ROBOBOAT_2026, ROBOTX_2026 = PROTOCOLS = (
    "robotx2018",
    "robotx2022",
    "roboboat2026",
    "robotx2026",
)
# In the order that the schemas number them, from 1.
ROBOBOAT_TASKS = (
    "none",
    "entry_exit",
    "nav_channel",
    "speed_challenge",
    "object_delivery",
    "docking",
    "sound_signal",
)
ROBOTX_TASKS = (
    "none",
    "safe_passage",
    "infra_survey_repair",
    "coordinated_logistics",
    "dynamic_incident",
)
# The one task whose progress RobotX 2022 asks for.
PATH = "path"
_TASK_NAMES = {
    ROBOTX_2018: (),
    ROBOTX_2022: (PATH,),
    ROBOBOAT_2026: ROBOBOAT_TASKS,
    ROBOTX_2026: ROBOTX_TASKS,
}
TIERS = ("none", "core", "advanced", "disruptive")

# Beyond the fields that every protocol has: those that it needs, and those that it may have.
_FIELDS = {
    ROBOTX_2018: ((), ("utc_offset_hours",)),
    ROBOTX_2022: ((), ("utc_offset_hours", "tasks")),
    ROBOBOAT_2026: (("vehicle",), ("tasks",)),
    ROBOTX_2026: (("vehicle", "tiers"), ("tasks", "wait_for_start")),
}
_COMMON = ("protocol", "host", "port", "team", "relay")


def _identifier(text: str) -> str:
    # It goes into sentences and MQTT topics, where punctuation has meaning.
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,32}", text):
        raise ValueError(f"{text[:40]!r} should be 1 to 32 letters, digits, '-' or '_'")
    return text


def checked_host(text: str) -> str:
    if not re.fullmatch(r"([\w-]{1,63}\.)*[\w-]{1,63}|[\da-fA-F]*:[\da-fA-F]*:[\w:.%]*", text):
        raise ValueError(f"{hidden(text)[:40]!r} should be a host's name or address, with no port")
    return text


@dataclass(frozen=True)
class JudgesMapping:
    """How one protocol names a pack's tasks, and sends its reports."""

    protocol: str
    # The protocol's name for each task.
    tasks: Mapping[str, str] = field(default_factory=dict)
    # By the name of a `TaskReport`: a function from its fields to a report that the protocol has.
    reports: Mapping[str, Callable[[Mapping[str, Any]], Report]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.protocol not in PROTOCOLS:
            hint = suggest(self.protocol, PROTOCOLS)
            raise ValueError(f"unknown protocol '{self.protocol}'{hint}")
        known = _TASK_NAMES[self.protocol]
        for name in (each for each in self.tasks.values() if each not in known):
            raise ValueError(f"{self.protocol} has no task '{name}'{suggest(name, known)}")


class JudgesSettings(Settings):
    protocol: Annotated[str, one_of("protocol", PROTOCOLS)]
    host: Annotated[str, Field(max_length=253), AfterValidator(checked_host)]
    port: Annotated[int, Field(ge=1, le=65535)]
    team: Annotated[str, AfterValidator(_identifier)]
    vehicle: Annotated[str, AfterValidator(_identifier)] = ""
    utc_offset_hours: Annotated[float, Field(ge=-12, le=14)] | None = None
    # The event's name for each of the mission's tasks.
    tasks: dict[Name, Name] = Field(default_factory=dict)
    tiers: dict[Name, Annotated[str, one_of("tier", TIERS)]] = Field(default_factory=dict)
    wait_for_start: bool = True
    relay: bool = False

    @model_validator(mode="after")
    def _suits_the_protocol(self) -> Self:
        needed, optional = _FIELDS[self.protocol]
        for name in needed:
            if name not in self.model_fields_set:
                raise ValueError(f"{self.protocol} needs the field '{name}'")
        if spare := sorted(self.model_fields_set - {*_COMMON, *needed, *optional}):
            raise FieldError(f"{self.protocol} has no use for '{spare[0]}'", spare[0])
        known: tuple[str, ...] = _TASK_NAMES[self.protocol]
        named = [("tasks", ours, theirs, known) for ours, theirs in self.tasks.items()]
        named += [("tiers", theirs, theirs, known[1:]) for theirs in self.tiers]
        for block, key, task, choices in named:
            if task not in choices:
                cause = f"{self.protocol} has no task '{task}'{suggest(task, choices)}"
                raise FieldError(cause, block, key)
        return self
