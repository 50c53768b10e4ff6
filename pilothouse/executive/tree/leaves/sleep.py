"""Sleep."""

from py_trees.common import Status

from pilothouse.executive.tree.node import Action
from pilothouse.executive.tree.ports import Input
from pilothouse.executive.tree.status import RUNNING, SUCCESS
from pilothouse.executive.tree.timing import Timed


class Sleep(Timed, Action):
    """Is RUNNING for a time, then succeeds."""

    msec = Input(float, "milliseconds to wait")

    def update(self) -> Status:
        return SUCCESS if self._time_is_up() else RUNNING
