"""Steps services in lockstep on a simulated clock, so that a run is the same at any speed."""

from collections.abc import Sequence
from typing import Protocol

from pilothouse.world.clock import SimClock


class Service(Protocol):
    @property
    def rate(self) -> float:
        """Steps a second."""

    def step(self) -> None: ...


class LockstepRunner:
    def __init__(self, clock: SimClock, services: Sequence[Service]) -> None:
        self._clock = clock
        fastest = max(service.rate for service in services)
        self._period = 1 / fastest
        self._services = [(service, round(fastest / service.rate)) for service in services]
        self._steps = 0

    def step(self) -> None:
        """The first step is at the clock's starting time."""
        if self._steps:
            self._clock.advance(self._period)
        for service, every in self._services:
            if self._steps % every == 0:
                service.step()
        self._steps += 1
