"""The leaves that run a script."""

from py_trees.common import Status

from pilothouse.executive.tree.node import Condition, InstantAction
from pilothouse.executive.tree.ports import Input
from pilothouse.executive.tree.script import Code
from pilothouse.executive.tree.status import SUCCESS
from pilothouse.executive.tree.values import shown


class Script(InstantAction):
    """Runs a script and succeeds."""

    code = Input(Code, "the script")

    def update(self) -> Status:
        self.code.run(self.blackboard)
        return SUCCESS


class ScriptCondition(Condition):
    """Succeeds if a script is true, and otherwise fails."""

    code = Input(Code, "the script")

    def update(self) -> Status:
        code = self.code
        return SUCCESS if code.holds(self.blackboard) else self.fail(f"{shown(code.text)} is false")
