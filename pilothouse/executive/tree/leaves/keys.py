"""The leaves that set, unset and watch a key."""

from py_trees.common import Status

from pilothouse.executive.tree.blackboard import UNSET
from pilothouse.executive.tree.node import InstantAction
from pilothouse.executive.tree.ports import Input, Watched
from pilothouse.executive.tree.script import operators
from pilothouse.executive.tree.status import SUCCESS


class SetBlackboard(InstantAction):
    """Stores text, or a copy of another key's value, and succeeds.

    Text is converted if the key already has a type. It fails if the source is not set.
    """

    output_key = Input(str, "the key to write, without braces")
    value = Input(object, "the text, or the {key} to copy")

    def update(self) -> Status:
        operators.store(self.blackboard.entry(self.output_key.strip()), self.value)
        return SUCCESS


class UnsetBlackboard(InstantAction):
    """Removes a key from this tree's own blackboard, and succeeds.

    A key that belongs to a calling tree is left alone.
    """

    key = Input(str, "the key to remove, without braces")

    def update(self) -> Status:
        key = self.key.strip()
        if key in self.blackboard and self.blackboard.owns(key):
            del self.blackboard[key]
        return SUCCESS


class WasEntryUpdated(InstantAction):
    """Succeeds if a key has been written since it last looked, and otherwise fails."""

    entry = Watched("the key to watch")
    _writes_seen = 0

    def update(self) -> Status:
        entry = self.entry
        if entry.writes == self._writes_seen or entry.value is UNSET:
            return self.fail("the key has not been written since the last look")
        self._writes_seen = entry.writes
        return SUCCESS
