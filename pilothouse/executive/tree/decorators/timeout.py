"""Timeout."""

from collections.abc import Mapping
from typing import Any

from py_trees.common import Status

from pilothouse.executive.tree.node import Decorator
from pilothouse.executive.tree.ports import Input
from pilothouse.executive.tree.status import RUNNING
from pilothouse.executive.tree.timing import check_not_negative, has_passed


class Timeout(Decorator):
    """Halts its child and fails if the child runs for too long.

    Until then the result is the child's.
    """

    msec = Input(float, "milliseconds allowed; 0 is no limit")

    @classmethod
    def check_literals(cls, values: Mapping[str, Any], children: int) -> None:
        check_not_negative(values, "msec")

    def initialise(self) -> None:
        self._started = self.clock.now()
        self._seconds = self.msec / 1000

    def update(self) -> Status:
        limited = self._seconds > 0 and self.child.status is RUNNING
        if limited and has_passed(self.clock, self._started, self._seconds):
            busy = self.child.tip()
            where = f" in {busy.label}" if busy else ""
            return self.fail(f"timed out after {self._seconds:g} s{where}")
        return self.child.step()
