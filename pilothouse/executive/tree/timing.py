"""What the timed nodes share."""

from collections.abc import Mapping
from typing import Any

from pilothouse.world.clock import Clock

# Without it, a clock that reads 0.3 - 0.1 would be short of 0.2.
_ROUNDING_SECONDS = 1e-9


def has_passed(clock: Clock, since: float, seconds: float) -> bool:
    return clock.now() - since >= seconds - _ROUNDING_SECONDS


def check_not_negative(values: Mapping[str, Any], port: str) -> None:
    if values.get(port, 0) < 0:
        raise ValueError(f"port '{port}' cannot be negative")
