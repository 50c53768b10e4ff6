"""What every protocol is given to say, and the shape of the class that says it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, ClassVar, Literal, NamedTuple

from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point
from pilothouse.world.judges import JudgesSettings
from pilothouse.world.reports import Report


class BoatState(NamedTuple):
    """All from the boat's own beliefs. `place` is None while it is lost."""

    mode: Literal["killed", "manual", "auto"]
    place: Point | None
    speed: float = 0.0
    heading_deg: float = 0.0
    task: str | None = None
    done: frozenset[str] = frozenset()
    # By the name of the task that has passed them.
    gates_passed: Mapping[str, int] = MappingProxyType({})
    submarine_out: bool = False
    code: tuple[str, ...] = ()


class Message(NamedTuple):
    """Worded for one protocol but not yet numbered or dated. The journal can keep it as JSON."""

    kind: str
    content: Any


class Packet(NamedTuple):
    payload: bytes
    topic: str = ""


class CannotCarryError(ValueError):
    """The protocol has no way to say this report."""


class Dialect(ABC):
    """The boat's thread words messages; the link's thread packs them."""

    heartbeat_seconds: ClassVar[float] = 1.0
    seconds_between_messages: ClassVar[float] = 0.0

    def __init__(self, settings: JudgesSettings, origin: Origin) -> None:
        self._settings = settings
        self._origin = origin

    @abstractmethod
    def heartbeat(self, state: BoatState) -> Message: ...

    @abstractmethod
    def word(self, report: Report, state: BoatState) -> Message:
        """Raises CannotCarryError."""

    @abstractmethod
    def pack(self, message: Message, utc: float) -> Packet: ...

    def milestones(self, before: BoatState, now: BoatState) -> list[Message]:
        """What the protocol wants to be told of a change, though no skill reports it."""
        return []

    @property
    def awaits_start(self) -> bool:
        """Whether the judges have yet to answer the greeting by starting the run."""
        return False

    def greeting(self, utc: float) -> list[Packet]:
        """What opens a connection."""
        return []

    def _tasks_called(self, name: str) -> list[str]:
        """The mission's tasks that the protocol knows by this name."""
        return [ours for ours, theirs in self._settings.tasks.items() if theirs == name]

    def save(self) -> dict[str, Any]:
        return {}

    def restore(self, saved: dict[str, Any]) -> None:  # noqa: B027
        pass
