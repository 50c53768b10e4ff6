"""Sleep."""

from collections.abc import Mapping
from typing import Any

from py_trees.common import Status

from pilothouse.executive.tree.node import Action
from pilothouse.executive.tree.ports import Input
from pilothouse.executive.tree.status import RUNNING, SUCCESS
from pilothouse.executive.tree.timing import check_not_negative, has_passed


class Sleep(Action):
    """Is RUNNING for a time, then succeeds."""

    msec = Input(float, "milliseconds to wait")

    @classmethod
    def check_literals(cls, values: Mapping[str, Any], children: int) -> None:
        check_not_negative(values, "msec")

    def initialise(self) -> None:
        self._started = self.clock.now()
        self._seconds = self.msec / 1000

    def update(self) -> Status:
        return SUCCESS if has_passed(self.clock, self._started, self._seconds) else RUNNING
