"""A ready check that is written as a tree of conditions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from pilothouse.executive.context import TaskContext
from pilothouse.executive.facts import Facts
from pilothouse.executive.mission import SchedulerSettings
from pilothouse.executive.record import Record
from pilothouse.executive.task import NotReady, Ready, Situation, Task
from pilothouse.executive.tree import Blackboard, Blueprint, Status
from pilothouse.skills import Gate, needs_a_look
from pilothouse.world.beliefs import MappedObject, WorldModel
from pilothouse.world.clock import SimClock
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Line
from pilothouse.world.orders import Handle, Order, VoteWeights

_USUAL_SECONDS = 60.0


class _NoHelm:
    def give(self, order: Order, weights: VoteWeights | None = None) -> Handle:
        raise RuntimeError("a ready tree cannot give orders")

    def arm(self, armed: bool) -> None:
        raise RuntimeError("a ready tree cannot arm the helm")

    def keep_clear(self, lines: Sequence[Line]) -> None:
        raise RuntimeError("a ready tree cannot steer")


@dataclass(frozen=True)
class ReadyTree:
    """Ticks a fresh tree once. The keys that it writes become the main tree's.

    It may set the keys `entry`, `duration` and `points`, which mean what they do in `Ready`.
    """

    task: Task
    blueprint: Blueprint

    def __call__(self, situation: Situation[Any]) -> Ready | NotReady:
        board, context = self._board(situation), self._context(situation)
        tree, errors = self.blueprint.build(SimClock(), board, context), list[BaseException]()
        tree.on_error = lambda _, error: errors.append(error)
        status = tree.tick()
        if errors:
            raise errors[0]
        bindings = {key: board[key] for key in self.blueprint.written_keys if key in board}
        found = list(_things_in(list(bindings.values())))
        # Crossing its gate on the way to something else could spoil the task.
        lines = tuple(each.line for each in found if isinstance(each, Gate))
        if status is Status.RUNNING:
            raise RuntimeError("a ready tree must finish in one tick, so it cannot wait")
        if status is Status.FAILURE:
            doubts = (e for e in context.world.objects.values() if e.point in context.doubts)
            closer = tuple(each.point for each in doubts if needs_a_look(context.world, each))
            return NotReady(tree.reason, keep_clear=lines, look_at=closer)
        ids = (each.ids if isinstance(each, Gate) else (each.id,) for each in found)
        return Ready(
            points=float(bindings.get("points", situation.points)),
            duration=float(bindings.get("duration", min(_USUAL_SECONDS, situation.time_left / 2))),
            entry=bindings.get("entry"),
            bindings=bindings,
            objects=tuple(dict.fromkeys(each for group in ids for each in group)),
            reason="its ready tree succeeds",
            keep_clear=lines,
        )

    def _board(self, situation: Situation[Any]) -> Blackboard:
        board, facts = Blackboard(parent=Blackboard()), situation.world.facts
        board["@time_left"], board["@battery"] = situation.time_left, situation.world.battery
        known = {name: facts[name].value for name in self.task.needs if name in facts}
        for key, value in (known | dict(situation.settings)).items():
            board[key] = value
        return board

    def _context(self, situation: Situation[Any]) -> TaskContext:
        """All of it is thrown away, so nothing that the tree does can last."""
        model, timeline = WorldModel(situation.world), Timeline(SimClock())
        if situation.taken and not self.task.shares_objects:
            objects = situation.world.objects
            model.update(
                objects={k: each for k, each in objects.items() if k not in situation.taken}
            )
        facts = Facts(model, timeline, SchedulerSettings().least_confidence)
        record = Record(notes=dict(situation.notes))
        return TaskContext(self.task.name, model.now, _NoHelm(), facts, record, timeline)


def _things_in(value: object) -> Iterator[MappedObject | Gate]:
    if isinstance(value, MappedObject | Gate):
        yield value
    elif isinstance(value, list):
        for each in value:
            yield from _things_in(each)
