"""What the timed nodes share."""

from collections.abc import Mapping
from typing import Any, ClassVar

from pilothouse.executive.tree.node import Node
from pilothouse.world.clock import Clock

# Without it, a clock that reads 0.3 - 0.1 would be short of 0.2.
_ROUNDING_SECONDS = 1e-9


def has_passed(clock: Clock, since: float, seconds: float) -> bool:
    return clock.now() - since >= seconds - _ROUNDING_SECONDS


def check_not_negative(values: Mapping[str, Any], port: str) -> None:
    if values.get(port, 0) < 0:
        raise ValueError(f"port '{port}' cannot be negative")


class Timed(Node):
    """Starts a timer when it starts, for the milliseconds in one of its ports."""

    _duration_port: ClassVar[str] = "msec"

    @classmethod
    def check_literals(cls, values: Mapping[str, Any], children: int) -> None:
        check_not_negative(values, cls._duration_port)

    def initialise(self) -> None:
        self._started = self.clock.now()
        self._seconds: float = getattr(self, self._duration_port) / 1000

    def _time_is_up(self) -> bool:
        return has_passed(self.clock, self._started, self._seconds)
