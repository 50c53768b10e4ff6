"""What a strict referee adds to a task's rule, so that guessing both ways earns nothing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pilothouse.sim.referee.moment import Moment
from pilothouse.sim.referee.rule import Points
from pilothouse.world.reports import Report, TaskReport
from pilothouse.world.stored import restored


class Strictness:
    """For one task. `uses` is how often the course has it, as a report does not say for which."""

    def __init__(self, gates: Sequence[Sequence[str]], uses: int) -> None:
        self._gates, self._uses = gates, uses
        self._next_gate = self._fouls = 0
        self._reports: list[str] = []

    def watch_gates(self, moment: Moment) -> str | None:
        for index, (port, starboard) in enumerate(self._gates):
            if not (way := moment.crossed(port, starboard)):
                continue
            skipped = index > self._next_gate
            # A gate that is crossed before the first does not begin the task.
            if way > 0 and (self._next_gate or not skipped):
                self._next_gate = max(self._next_gate, index + 1)
            if way < 0 or skipped:
                self._fouls += 1
                return f"gate {index + 1} crossed {'backwards' if way < 0 else 'out of order'}"
        return None

    def with_first_reports(self, moment: Moment) -> Moment:
        """The moment as the task's rule is to see it."""
        if not moment._actions.reports:
            return moment
        taken = tuple(filter(self._takes, moment._actions.reports))
        return replace(moment, _actions=moment._actions._replace(reports=taken))

    def _takes(self, report: Report) -> bool:
        kind = report.name if isinstance(report, TaskReport) else type(report).__name__
        if first := self._reports.count(kind) < self._uses:
            self._reports.append(kind)
        return first

    def less_penalties(self, points: Points) -> Points:
        """Each foul costs one gate's share of the task."""
        lost = self._fouls * points.max_score / max(1, len(self._gates))
        return Points(max(0.0, points.score - lost), points.max_score) if lost else points

    def save(self) -> list[Any]:
        return [self._next_gate, self._fouls, list(self._reports)]

    def restore(self, saved: Any) -> None:
        self._next_gate, self._fouls, self._reports = restored(tuple[int, int, list[str]], saved)
