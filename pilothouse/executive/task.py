"""What a task is: a tree, a ready check, and what it needs and provides."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from pilothouse.executive.tree.values import shown
from pilothouse.world.beliefs import World
from pilothouse.world.errors import as_text
from pilothouse.world.geometry import Line, Point
from pilothouse.world.schema import Settings
from pilothouse.world.validation import LARGEST, checked_fields, number, text

TaskSettings = TypeVar("TaskSettings", bound=Settings)

# What the executive keeps on the root blackboard for every tree.
ROOT_KEYS: dict[str, type] = {"@time_left": float, "@battery": float}


@dataclass(frozen=True)
class Situation(Generic[TaskSettings]):
    """All that a ready check may look at."""

    world: World
    settings: TaskSettings
    # What the task is worth when all goes well.
    points: float
    time_left: float = math.inf
    # Mapped objects that other tasks have taken as theirs, or that this one has tried in vain.
    taken: frozenset[int] = frozenset()
    # What earlier attempts at this task noted down.
    notes: Mapping[str, Any] = field(default_factory=dict)
    # Searching will find nothing more, so a doubtful start is better than none.
    last_resort: bool = False
    # The share of the water that has not been looked at.
    unsearched: float = 1.0


def _duration(value: Any, name: str) -> float:
    if (seconds := number(value, name, math.inf)) < 0:
        raise ValueError(f"{name} cannot be negative")
    return seconds


def _reason(value: Any, name: str) -> str:
    return text(value if isinstance(value, str) else as_text(value or ""), name)


@dataclass(frozen=True, kw_only=True)
class Ready:
    points: float = field(metadata={"check": partial(number, limit=LARGEST)})
    duration: float = field(metadata={"check": _duration})
    # Where the scheduler takes the vehicle before the first tick; None starts on the spot.
    entry: Point | None = None
    entry_heading: float | None = None
    # Written to the tree's blackboard.
    bindings: Mapping[str, Any] = field(default_factory=dict)
    # The task is dropped if one of these mapped objects vanishes or changes kind.
    objects: tuple[int, ...] = ()
    reason: str = field(default="", metadata={"check": _reason})
    # Lines that other work should not cross until this task is over.
    keep_clear: tuple[Line, ...] = ()


@dataclass(frozen=True)
class NotReady:
    reason: str = field(metadata={"check": _reason})
    # Places from which a closer look might change the answer.
    look_from: tuple[Point, ...] = ()
    keep_clear: tuple[Line, ...] = ()
    # False if no search could change the answer, as when the vehicle lacks a payload.
    findable: bool = True
    # Objects whose colour might change the answer. The boat goes to face each from close by.
    look_at: tuple[Point, ...] = ()
    # Time alone will change the answer, so the mission does not end without the task.
    waiting: bool = False


def checked_answer(answer: object) -> Ready | NotReady:
    """What a ready check has returned. Raises TypeError or ValueError if it cannot be used."""
    if not isinstance(answer, Ready | NotReady):
        raise TypeError(f"it must return Ready or NotReady, not {shown(answer)}")
    return checked_fields(answer)


def always_ready(situation: Situation[Any]) -> Ready:
    return Ready(points=situation.points, duration=30.0, reason="it has no ready check")


@dataclass(frozen=True, kw_only=True)
class Task:
    name: str
    tree: Path
    ready_check: Callable[[Situation[Any]], Ready | NotReady] = always_ready
    # In place of that: the ID of a tree of conditions, in the same file.
    ready_tree: str | None = None
    # Whether the ready tree also sees the objects that other tasks have finished with.
    shares_objects: bool = False
    points: float = 100.0
    # Each setting is also a key on the tree's blackboard.
    settings: type[Settings] = Settings
    # The keys that the ready check binds, so that the tree can be checked before launch.
    binds: Mapping[str, type] = field(default_factory=dict)
    # Facts that must be known first, and facts that the tree learns. Needed ones become keys.
    needs: tuple[str, ...] = ()
    provides: tuple[str, ...] = ()
    # Facts that it waits for while another task may yet give them, and then does without.
    wants: tuple[str, ...] = ()
    # Perception services to switch on while the task runs, and while it is being looked for.
    services: tuple[str, ...] = ()
    search_services: tuple[str, ...] = ()
    # Seconds of running before an attempt is stopped, unless the mission says otherwise.
    timeout: float = 300.0
    # It waits for a call that may never come: it is urgent, and the mission can end without it.
    standby: bool = False
    # Orders from the judges that start it afresh. Each becomes a fact of the same name.
    orders: tuple[str, ...] = ()

    @property
    def given_keys(self) -> dict[str, type]:
        """What is on the blackboard when the tree starts."""
        keys: dict[str, type] = dict.fromkeys(self.needs, object)
        for name, setting in self.settings.model_fields.items():
            kind: Any = setting.annotation
            keys[name] = kind if kind in (bool, int, float, str) else object
        return keys | dict(self.binds) | ROOT_KEYS
