"""The leaves with a fixed result."""

from py_trees.common import Status

from pilothouse.executive.tree.node import Action
from pilothouse.executive.tree.status import FAILURE, SUCCESS


class AlwaysSuccess(Action):
    """Succeeds at once."""

    def update(self) -> Status:
        return SUCCESS


class AlwaysFailure(Action):
    """Fails at once."""

    def update(self) -> Status:
        return FAILURE
