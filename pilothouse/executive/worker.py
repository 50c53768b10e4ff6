"""Runs tasks' trees: results, retries, timeouts, interruptions and clean-ups."""

from collections.abc import Callable, Iterable, Mapping

from pilothouse.executive.attempt import Attempt
from pilothouse.executive.mission import Assignment, SchedulerSettings
from pilothouse.executive.record import Outcome, Record
from pilothouse.executive.tree import Status
from pilothouse.world.beliefs import World
from pilothouse.world.events import Timeline

# A drop is not the task's fault, but one whose objects never settle must not hog the clock.
_DROPS_TO_A_FAILURE = 4


class Worker:
    def __init__(
        self, records: Mapping[str, Record], settings: SchedulerSettings, timeline: Timeline
    ) -> None:
        self._records = records
        self._settings = settings
        self._timeline = timeline
        # The last is running; any before it has been interrupted.
        self.attempts: list[Attempt] = []
        self.cleaning: list[Attempt] = []
        self._dropped_on: dict[str, set[int]] = {}
        self.listeners: list[Callable[[Attempt], None]] = []

    def begin(self, attempt: Attempt) -> None:
        self.suspend(f"{attempt.name} interrupts it")
        self._records[attempt.name].start_afresh()
        self.attempts.append(attempt)
        for listener in self.listeners:
            listener(attempt)

    @property
    def under_way(self) -> tuple[Attempt, ...]:
        return (*self.attempts, *self.cleaning)

    def suspend(self, reason: str) -> None:
        for attempt in self.under_way:
            attempt.suspend(reason)

    def tick(self, world: World) -> None:
        attempt = self.attempts[-1]
        if changed := attempt.changed_object(world):
            self._drop(attempt, changed, world)
            return
        status = attempt.tick(world)
        if attempt.context.put_off_for is not None:
            self._put_off(attempt, attempt.context.put_off_for, world)
        elif attempt.context.drop_reason:
            self._drop(attempt, attempt.context.drop_reason, world)
        elif status is Status.FAILURE:
            self._fail(attempt, attempt.tree.reason, world)
        elif status is not Status.RUNNING:
            self._succeed(attempt)
        elif attempt.stopwatch.now() >= attempt.assignment.timeout:
            tip = attempt.tree.root.tip()
            reason = f"timed out after {attempt.assignment.timeout:g} s"
            self._fail(attempt, reason + (f" in {tip.label}" if tip else ""), world)

    def tick_cleanup(self, world: World) -> None:
        attempt = self.cleaning[0]
        status = attempt.tick(world)
        overdue = (
            attempt.stopwatch.now() - (attempt.halted_at or 0) > self._settings.cleanup_timeout
        )
        if status is Status.RUNNING and not overdue:
            return
        problem = "it timed out" if status is Status.RUNNING else attempt.tree.reason
        text = f"clean-up failed: {problem}" if problem else "cleaned up"
        self._timeline.note(attempt.name, text, warning=bool(problem))
        attempt.halt()
        self.cleaning.remove(attempt)

    def stop(self, reason: str, name: str | None = None) -> None:
        """Returns one task, or all, to the pool at no cost to their attempts."""
        for attempt in [each for each in self.attempts[::-1] if name in (None, each.name)]:
            self._end(attempt)
            self._records[attempt.name].reason = reason
            self._timeline.note(attempt.name, f"stopped: {reason}")

    def halt(self) -> None:
        """At the end of a run. The tasks' records stay as they are."""
        for attempt in reversed(self.under_way):
            attempt.halt()

    def _fail(self, attempt: Attempt, reason: str, world: World) -> None:
        self._end(attempt)
        self.count_failure(attempt.assignment, reason, world, attempt.offer.objects)

    def count_failure(
        self, assignment: Assignment, reason: str, world: World, objects: Iterable[int] = ()
    ) -> None:
        record = self._records[assignment.name]
        record.tried = sorted({*record.tried, *objects})
        record.failures += 1
        record.reason, record.retry_at = reason, world.time + self._settings.retry_delay
        if record.failures >= assignment.attempts:
            record.outcome = Outcome.FAILED
        count = f"attempt {record.failures} of {assignment.attempts}"
        self._timeline.note(assignment.name, f"{count} failed: {reason}", warning=True)

    def _succeed(self, attempt: Attempt) -> None:
        self._end(attempt)
        record = self._records[attempt.name]
        record.outcome, record.reason = Outcome.DONE, ""
        attempt.context.take(attempt.offer.objects)
        if record.claimed is None:
            record.claimed = attempt.offer.points
        self._timeline.note(attempt.name, f"done; expects {record.expected_score:.0f} points")

    def _put_off(self, attempt: Attempt, seconds: float, world: World) -> None:
        self._end(attempt)
        record = self._records[attempt.name]
        record.returns += 1
        record.put_off, record.retry_at = True, world.time + seconds
        record.reason = attempt.context.drop_reason or ""
        self._timeline.note(attempt.name, f"put off until later: {record.reason}")

    def _drop(self, attempt: Attempt, reason: str, world: World) -> None:
        self._end(attempt)
        record = self._records[attempt.name]
        record.reason = reason
        self._timeline.note(attempt.name, f"dropped, and back in the pool: {reason}")
        # A course may hold any number of look-alikes, so moving on to a new one is not counted.
        earlier = self._dropped_on.setdefault(attempt.name, set())
        moving_on = earlier and not earlier.issuperset(attempt.offer.objects)
        earlier.update(attempt.offer.objects)
        record.drops += not moving_on
        if not moving_on and record.drops % _DROPS_TO_A_FAILURE == 0:
            self.count_failure(attempt.assignment, f"dropped {record.drops} times: {reason}", world)

    def _end(self, attempt: Attempt) -> None:
        attempt.halt()
        self.attempts.remove(attempt)
        if attempt.tree.cleaning_up:
            self.cleaning.append(attempt)
