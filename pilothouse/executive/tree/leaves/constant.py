"""The leaves with a fixed result."""

from py_trees.common import Status

from pilothouse.executive.tree.node import InstantAction
from pilothouse.executive.tree.status import FAILURE, SUCCESS


class AlwaysSuccess(InstantAction):
    """Succeeds at once."""

    def update(self) -> Status:
        return SUCCESS


class AlwaysFailure(InstantAction):
    """Fails at once."""

    def update(self) -> Status:
        return FAILURE
