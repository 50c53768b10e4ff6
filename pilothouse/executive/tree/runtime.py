"""What a built tree's nodes share, and what each is given when it is put in place."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from py_trees.common import Status

from pilothouse.executive.tree.blackboard import Blackboard, Entry
from pilothouse.executive.tree.ports import Link
from pilothouse.executive.tree.script import Code
from pilothouse.world.clock import Clock

if TYPE_CHECKING:
    from pilothouse.executive.tree.node import Node

# A skill that calls sys.exit() must not end the program that is steering.
CAUGHT = (Exception, SystemExit)
PRECONDITIONS = ("_failureIf", "_successIf", "_skipIf", "_while")
POSTCONDITIONS = ("_onSuccess", "_onFailure", "_post", "_onHalted")

ErrorHandler: TypeAlias = Callable[["Node", BaseException], object]
Listener: TypeAlias = Callable[["Node", Status, Status], object]

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class Runtime:
    clock: Clock
    context: Any
    on_error: ErrorHandler | None = None
    on_status: Listener | None = None
    visited: "list[Node] | None" = None
    woken: bool = False
    # The clean-up branches that were cut off or never reached, innermost first.
    owed: "list[Node]" = field(default_factory=list)

    def report(self, node: "Node", error: BaseException) -> None:
        if self.on_error is None:
            _log.error("%s raised", node.label, exc_info=error)
            return
        try:
            self.on_error(node, error)
        except CAUGHT:
            _log.exception("on_error raised while reporting %s", node.label)

    def announce(self, node: "Node", old: Status, new: Status) -> None:
        try:
            if self.on_status is not None:
                self.on_status(node, old, new)
        except CAUGHT as error:
            self.report(node, error)

    def owe(self, cleanup: "Node") -> None:
        if cleanup not in self.owed:
            self.owed.append(cleanup)
            self.owed.sort(key=lambda node: -node._mount.depth)
        self.woken = True

    def owes_beneath(self, node: "Node") -> bool:
        for cleanup in self.owed:
            ancestor = cleanup.parent
            while ancestor is not None and ancestor is not node:
                ancestor = ancestor.parent
            if ancestor is node:
                return True
        return False


@dataclass(slots=True)
class Mount:
    runtime: Runtime
    blackboard: Blackboard
    links: dict[str, tuple[Link, Entry | None]]
    conditions: Mapping[str, Code]
    label: str
    index: int
    depth: int
    file: str
    line: int
