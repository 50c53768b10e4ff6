"""What an operator can ask of the executive."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from pilothouse.world.area import Zone
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Order

# The public part.
__all__ = [
    "Abort",
    "EmergencyStop",
    "Force",
    "Inform",
    "KeepOut",
    "LiftKeepOut",
    "Manual",
    "Pause",
    "Reset",
    "Resume",
    "SearchWithin",
    "Skip",
    "Start",
]


@dataclass(frozen=True)
class Start:
    pass


@dataclass(frozen=True)
class Pause:
    """Hold station, with the task's timers stopped."""


@dataclass(frozen=True)
class Resume:
    pass


@dataclass(frozen=True)
class Abort:
    """Stop the task, run its clean-ups, and hold station."""


@dataclass(frozen=True)
class EmergencyStop:
    pass


@dataclass(frozen=True)
class Reset:
    """Leave `killed` for `idle`, with the thrusters still off."""


@dataclass(frozen=True)
class Manual:
    """An order that would go on for ever lapses unless it is repeated."""

    order: Order


@dataclass(frozen=True)
class Force:
    """Do this task next, as soon as it is ready, even if it has been done or given up."""

    task: str


@dataclass(frozen=True)
class Skip:
    task: str


@dataclass(frozen=True)
class Inform:
    name: str
    value: Any


@dataclass(frozen=True)
class KeepOut:
    """Add a keep-out zone, in place of any of the same name."""

    zone: Zone


@dataclass(frozen=True)
class LiftKeepOut:
    name: str


@dataclass(frozen=True)
class SearchWithin:
    """Search only inside these corners. With none, search all the water again."""

    corners: tuple[Point, ...] = ()


Command: TypeAlias = (
    Start
    | Pause
    | Resume
    | Abort
    | EmergencyStop
    | Reset
    | Manual
    | Force
    | Skip
    | Inform
    | KeepOut
    | LiftKeepOut
    | SearchWithin
)
