"""What the nodes of a running tree can reach: the world, the helm, facts and the task's record."""

from collections.abc import Iterable, Mapping
from dataclasses import is_dataclass
from types import MappingProxyType
from typing import Any

from pilothouse.executive.facts import Facts
from pilothouse.executive.record import Record
from pilothouse.executive.serialization import decode, encode
from pilothouse.world.beliefs import World
from pilothouse.world.errors import as_text
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Line, Point
from pilothouse.world.orders import Handle, Helm, Order, VoteWeights
from pilothouse.world.validation import LARGEST, check_for, checked_order, number, whole_number
from pilothouse.world.watchdog.calls import takes_a_turn
from pilothouse.world.watchdog.lane import is_users

# A skill that loops would otherwise fill the memory before the watchdog ends it.
_MOST_IN_A_TICK = 2000


class TaskContext:
    def __init__(
        self, name: str, world: World, helm: Helm, facts: Facts, record: Record, timeline: Timeline
    ) -> None:
        self.name = name
        # Replaced before each tick, never during one.
        self.world = world
        self.facts = facts
        self.taken: frozenset[int] = frozenset()
        self.weights: VoteWeights | None = None
        self.drop_reason: str | None = None
        # The seconds after which to come back, if the drop is the tree's own wish.
        self.put_off_for: float | None = None
        self.keep_clear: dict[object, tuple[Line, ...]] = {}
        # Places of objects that a search could not rule out, for a ready tree to have looked at.
        self.doubts: set[Point] = set()
        self.orders: dict[object, Handle] = {}
        self._given = (world.time, 0)
        self._helm = helm
        self._record = record
        self._timeline = timeline

    @property
    def notes(self) -> Mapping[str, Any]:
        return MappingProxyType(self._record.notes)

    @property
    def returns(self) -> int:
        """How often the task has been put off by its own tree."""
        return self._record.returns

    @takes_a_turn
    def remember(self, key: str, value: Any) -> None:
        """Keeps a note for later attempts at this task, even after a restart."""
        self._record.notes[decode(encode(key))] = decode(encode(value))

    @takes_a_turn
    def take(self, objects: Iterable[int]) -> None:
        """Marks mapped objects as this task's, so that other tasks do not mistake them."""
        ids = (whole_number(each, "an object's id") for each in objects)
        self._record.objects = sorted({*self._record.objects, *ids})

    @takes_a_turn
    def rule_out(self, objects: Iterable[int]) -> bool:
        """Marks mapped objects as look-alikes. False if they all were already."""
        known = self._record.ruled_out
        fresh = {whole_number(each, "an object's id") for each in objects} - {*known}
        self._record.ruled_out = sorted({*known, *fresh})
        self._record.objects = [each for each in self._record.objects if each not in fresh]
        return bool(fresh)

    @takes_a_turn
    def close(self, lines: Iterable[Line]) -> None:
        """Lines that no later task should cross while there is another way."""
        self._record.closed = [check_for(Line)(each, "a line") for each in lines]

    @takes_a_turn
    def say(self, text: str, *, warning: bool = False) -> None:
        self._count()
        self._timeline.note(self.name, text, warning=warning)

    @takes_a_turn
    def expect(self, points: float) -> None:
        self._record.claimed = number(points, "the points", LARGEST)

    @takes_a_turn
    def degrade(self, worth: float, reason: str) -> None:
        worth, reason = number(worth, "a fallback's worth", 1), as_text(reason)
        if reason not in self._record.fallbacks:
            self._record.fallbacks[reason] = worth
            self.say(f"fallback, worth {worth:.0%}: {reason}")

    @takes_a_turn
    def give(self, owner: object, order: Order) -> Handle:
        """Raises TypeError or ValueError for an order that is not valid."""
        self._count()
        # A team's own helm may take classes of the team's own. The boat's helm refuses them.
        if isinstance(order, Order) or not (is_dataclass(order) and is_users(order)):
            order = checked_order(order)
        weights = self.weights and check_for(VoteWeights)(self.weights, "a steering weight")
        self.release(owner)
        handle = self.orders[owner] = self._helm.give(order, weights)
        return handle

    @takes_a_turn
    def release(self, owner: object) -> None:
        if handle := self.orders.pop(owner, None):
            handle.release()

    def _count(self) -> None:
        time, count = self._given
        self._given = (self.world.time, count + 1 if time == self.world.time else 1)
        if self._given[1] > _MOST_IN_A_TICK:
            raise RuntimeError(
                f"more than {_MOST_IN_A_TICK:,} orders and messages in one tick;"
                " return Status.RUNNING instead of looping"
            )
