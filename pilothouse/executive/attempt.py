"""One run of a task's tree, on a clock of its own that stops whenever the task does."""

import zlib
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from pilothouse.executive.context import TaskContext
from pilothouse.executive.mission import Assignment
from pilothouse.executive.serialization import encode_each
from pilothouse.executive.task import Ready
from pilothouse.executive.tree import Blackboard, Node, Status
from pilothouse.executive.tree.controls.with_cleanup import WithCleanup
from pilothouse.executive.tree.progress import CarriedProgress, fingerprint, save_progress
from pilothouse.executive.tree.user_code import place_of
from pilothouse.world.beliefs import World
from pilothouse.world.clock import Clock, Stopwatch
from pilothouse.world.errors import as_text
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Point
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.secrets import without_secrets
from pilothouse.world.watchdog.calls import StuckError


@dataclass(frozen=True)
class SavedAttempt:
    version: str
    # Where the boat was at the last tick. It goes back there first, if it has been moved.
    place: Point
    objects: tuple[int, ...]
    tree: dict[str, Any]


def version_of(assignment: Assignment) -> str:
    """It changes if the tree or the task's settings do."""
    settings = ascii(encode_each(assignment.settings.model_dump(warnings=False)))
    return f"{fingerprint(assignment.blueprint):08x}{zlib.crc32(settings.encode()):08x}"


class Attempt:
    def __init__(
        self,
        assignment: Assignment,
        offer: Ready,
        context: TaskContext,
        clock: Clock,
        root: Blackboard,
        timeline: Timeline,
    ) -> None:
        """Raises InputError if a node cannot be made."""
        self.assignment = assignment
        self.offer = offer
        self.context = context
        self.stopwatch = Stopwatch(clock)
        self.halted_at: float | None = None
        self._kinds = self._kinds_now()
        self._carried: CarriedProgress | None = None
        self._errors_told: set[int] = set()
        self._timeline = timeline
        board = Blackboard(parent=root)
        facts = {name: context.world.facts[name].value for name in assignment.task.needs}
        for key, value in (facts | dict(assignment.settings) | dict(offer.bindings)).items():
            board[key] = value
        self.tree = assignment.blueprint.build(self.stopwatch, board, context)
        self.tree.on_error = self._tell_error

    @property
    def name(self) -> str:
        return self.assignment.name

    def tick(self, world: World) -> Status:
        """After `halt`, only the clean-ups that are owed."""
        self.context.world = world
        self.context.doubts.clear()
        self.stopwatch.start()
        status = self.tree.tick() if self.halted_at is None else self.tree.tick_cleanup()
        if self._carried:
            self._carried.drop_passed_over()
        # Nothing else may move the vehicle until, say, the submarine is back aboard.
        for owner, handle in self.context.orders.items():
            handle.suspended = self.tree.cleaning_up and not _is_cleanup(owner)
        return status

    def hold(self) -> None:
        """Stops its clock and sets its orders aside, until its next tick ends. It calls no node."""
        self.stopwatch.stop()
        for handle in self.context.orders.values():
            handle.suspended = True

    def suspend(self, reason: str) -> None:
        """Until the next tick, which carries on in the same node."""
        self.hold()
        self.tree.pause(reason)
        self.hold()  # A node may have given an order as it was told.

    def save(self) -> SavedAttempt | None:
        progress = save_progress(self.tree)
        place = self.context.world.motion.point
        return (
            SavedAttempt(self._version, place, tuple(self._kinds), progress) if progress else None
        )

    def carry_on(self, saved: SavedAttempt) -> None:
        """Before its first tick."""
        try:
            self._carried = CarriedProgress(self.tree, saved.tree)
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            self.context.say(f"starts from the beginning: its keys cannot be restored: {error}")
            return
        self.offer = replace(self.offer, objects=saved.objects)
        self._kinds = self._kinds_now()
        self.context.say("carries on from where it was before the restart")

    @cached_property
    def _version(self) -> str:
        return version_of(self.assignment)

    def _kinds_now(self) -> dict[int, str]:
        objects = self.context.world.objects
        return {found: objects[found].kind for found in self.offer.objects if found in objects}

    def halt(self) -> None:
        self.tree.halt()
        self.halted_at = self.stopwatch.now()
        for owner in list(self.context.orders):
            self.context.release(owner)

    def changed_object(self, world: World) -> str | None:
        for found, kind in self._kinds.items():
            if found not in world.objects:
                return f"{kind} {found} is no longer there"
            now = world.objects[found].kind
            if UNKNOWN not in (kind, now) and now != kind:
                return f"{kind} {found} turns out to be a {now}"
        return None

    def _tell_error(self, node: Node, error: BaseException) -> None:
        if isinstance(error, StuckError):
            self.context.release(node)  # Its `terminate` may be the call that is stuck.
        if node.tree_index in self._errors_told:
            return
        self._errors_told.add(node.tree_index)
        place = place_of(error, node)
        at = f" at {Path(place[0]).name}:{place[1]}" if place else ""
        if isinstance(error, StuckError):
            text = f"{error.cause}, and is failed{at}"
        else:
            text = (
                f"{node.label} raised {type(error).__name__}{at}: {without_secrets(as_text(error))}"
            )
        self._timeline.note(self.name, text, warning=True)


def _is_cleanup(node: object) -> bool:
    while parent := getattr(node, "parent", None):
        if isinstance(parent, WithCleanup) and parent.children[1] is node:
            return True
        node = parent
    return False
