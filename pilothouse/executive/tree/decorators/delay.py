"""Delay."""

from collections.abc import Mapping
from typing import Any

from py_trees.common import Status

from pilothouse.executive.tree.node import Decorator
from pilothouse.executive.tree.ports import Input
from pilothouse.executive.tree.status import RUNNING
from pilothouse.executive.tree.timing import check_not_negative, has_passed


class Delay(Decorator):
    """Waits, then runs its child.

    It is RUNNING during the wait, and then the result is the child's.
    """

    delay_msec = Input(float, "milliseconds to wait")

    @classmethod
    def check_literals(cls, values: Mapping[str, Any], children: int) -> None:
        check_not_negative(values, "delay_msec")

    def initialise(self) -> None:
        self._started = self.clock.now()
        self._seconds = self.delay_msec / 1000

    def update(self) -> Status:
        if has_passed(self.clock, self._started, self._seconds):
            return self.child.step()
        return RUNNING
