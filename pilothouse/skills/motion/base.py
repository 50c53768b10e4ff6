"""The shape of a skill that gives one order and waits for it."""

import math
from abc import abstractmethod

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.world.orders import Order


class OrderSkill(Skill):
    @abstractmethod
    def order(self) -> Order: ...

    def initialise(self) -> None:
        self.command(self.order())

    def update(self) -> Status:
        return self.order_status()


class HoldingSkill(OrderSkill):
    """Keeps its order for a time after arriving."""

    seconds = Input(float, "how long to keep it up; -1 is until halted", default=0.0)

    @abstractmethod
    def order(self) -> Order: ...

    def initialise(self) -> None:
        super().initialise()
        self._arrived_at = math.inf

    def update(self) -> Status:
        if (status := self.order_status()) is not Status.SUCCESS:
            return status
        self._arrived_at = min(self._arrived_at, self.clock.now())
        held = self.clock.now() - self._arrived_at
        return Status.SUCCESS if 0 <= self.seconds <= held + 1e-9 else Status.RUNNING


def radians(degrees: float | None) -> float | None:
    return None if degrees is None else math.radians(degrees)
