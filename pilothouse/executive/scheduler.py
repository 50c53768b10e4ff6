"""Values each task, in points a second, and says why it is or is not ready."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any

from pilothouse.executive.dependencies import Dependencies
from pilothouse.executive.endgame import Errand, best_start, shortest_tour
from pilothouse.executive.facts import Facts
from pilothouse.executive.mission import Assignment, Mission
from pilothouse.executive.record import Outcome, Record
from pilothouse.executive.search import Search
from pilothouse.executive.task import NotReady, Ready, Situation, checked_answer
from pilothouse.executive.tree.user_code import place_of
from pilothouse.world.beliefs import World
from pilothouse.world.errors import PLUGIN_ERRORS, defined_at, described, in_brackets, raised_at
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Line, Point
from pilothouse.world.watchdog.calls import StuckError
from pilothouse.world.watchdog.lane import is_users, watched

# Paths bend, and boats take time to get going.
_DETOUR = 1.2
# A tour fits if it takes under this share of the time left. Time is tight unless that share is
# this many times what is needed, with so long for each task that is not ready yet.
_FITS, _TIGHT, _SECONDS_A_TASK = 0.85, 1.6, 200.0
# A task that waits for another is asked only for the lines that the boat must keep clear of.
_SECONDS_BETWEEN_IDLE_CHECKS = 2.0
# An offer of less than this share of a task's points is a long shot.
_LIKELY_SHARE = 0.5
# Tasks do without a fact that they want once the time left is only this many times what they take.
_LAST_CALL = 1.1


@dataclass(frozen=True)
class Standing:
    """One row of the scheduler's table."""

    assignment: Assignment
    reason: str
    # Set if the task could start now.
    offer: Ready | None = None
    value: float = 0.0
    unlocks: float = 0.0
    travel: float = 0.0
    # Whether searching, or else only waiting, might make it ready.
    unfound: bool = False
    resting: bool = False
    look_from: tuple[Point, ...] = ()
    keep_clear: tuple[Line, ...] = ()
    look_at: tuple[Point, ...] = ()

    @property
    def name(self) -> str:
        return self.assignment.name


class Scheduler:
    def __init__(
        self, mission: Mission, records: Mapping[str, Record], facts: Facts, timeline: Timeline
    ) -> None:
        self.mission = mission
        self._records = records
        self._facts = facts
        self._timeline = timeline
        self._dependencies = Dependencies(mission.assignments)
        self._broken_checks: set[str] = set()
        self._waiting_lines: dict[str, tuple[float, tuple[Line, ...]]] = {}
        self._waiting_seconds: dict[str, float] = {}
        self._unsearched = 1.0
        self.table: tuple[Standing, ...] = ()

    def assess(
        self,
        world: World,
        time_left: float,
        *,
        busy: Mapping[str, str],
        last_resort: bool = False,
        unsearched: float = 1.0,
    ) -> None:
        """Fills `table`. `busy` gives the reason to show for each task under way."""
        self._unsearched = unsearched
        pending = {name for name, record in self._records.items() if record.pending}
        unlocked = self._dependencies.unlocked_points(pending, lambda f: bool(self._facts.known(f)))
        self.table = tuple(
            Standing(each, busy[each.name])
            if each.name in busy
            else self._stand(each, world, time_left, unlocked[each.name], last_resort)
            for each in self.mission.assignments
        )

    def choose(self, world: World, time_left: float, search: Search | None) -> Standing | None:
        """The best task that is ready, unless searching on is the better bet."""
        search = search if self.worth_searching else None
        ready = [standing for standing in self.table if standing.offer]
        ready.sort(key=lambda each: (not each.assignment.urgent, -each.value))
        if not ready or ready[0].assignment.urgent:
            return next(iter(ready), None)
        if search and ready[0].value < self.least_value(time_left):
            return None
        # What it unlocks has no place or duration yet, and so cannot be fitted into a plan.
        if ready[0].unlocks:
            return ready[0]
        here, offers = world.motion.point, (each.offer for each in ready if each.offer)
        errands = [Errand(each.entry or here, each.duration, each.points) for each in offers]
        speed = world.vehicle.cruise_speed / _DETOUR
        seconds, first = shortest_tour(errands, here, speed)
        waiting = sum(self._records[row.name].pending and not row.offer for row in self.table)
        # Going for the best value first crosses the course to and fro, which takes spare time.
        if seconds < _FITS * time_left < _TIGHT * (seconds + waiting * _SECONDS_A_TASK):
            entries = {row.name: each.place for row, each in zip(ready, errands, strict=True)}
            if search:
                name, metres = search.tour_with(world, entries)
                if metres / speed + sum(each.duration for each in errands) < time_left:
                    return next((row for row in ready if row.name == name), None)
            return ready[first]
        return ready[best_start(errands, here, time_left, speed)]

    def least_value(self, time_left: float) -> float:
        return self.mission.scheduler.least_value * max(0.0, time_left) / self.mission.time_limit

    @property
    def worth_searching(self) -> bool:
        return any(standing.unfound for standing in self.table)

    def first_stuck(self) -> Standing | None:
        """The pending task that is furthest upstream. Giving it up may free those behind it."""
        owed = (row for row in self.table if not row.assignment.task.standby)
        rows = {row.name: row for row in owed if self._records[row.name].pending}
        return next((rows[name] for name in self._dependencies.order if name in rows), None)

    def taken_by_others(self, name: str) -> frozenset[int]:
        others = (record for other, record in self._records.items() if other != name)
        return frozenset(found for record in others for found in record.objects)

    def _stand(
        self,
        assignment: Assignment,
        world: World,
        time_left: float,
        unlocks: float,
        last_resort: bool,
    ) -> Standing:
        record = self._records[assignment.name]
        if not record.pending:
            reason = ": ".join(filter(None, (record.outcome, record.reason)))
            return Standing(assignment, reason, keep_clear=tuple(record.closed))
        waiting = self._waits_for(assignment, world)
        wanted = None if waiting else self._wants(assignment, world, time_left)
        waiting = waiting or wanted
        asked_at, keep_clear = self._waiting_lines.get(assignment.name, (-math.inf, ()))
        if waiting and world.time - asked_at < _SECONDS_BETWEEN_IDLE_CHECKS:
            return Standing(assignment, waiting, keep_clear=keep_clear)
        situation = Situation(
            world,
            assignment.settings,
            assignment.points,
            time_left,
            self.taken_by_others(assignment.name),
            MappingProxyType(record.notes),
            last_resort,
            self._unsearched,
        )
        answer = self._ask_for_a_fresh_one(assignment, situation)
        keep_clear = answer.keep_clear
        travel = _travel(world, answer.entry) if isinstance(answer, Ready) else 0.0
        if wanted and isinstance(answer, Ready):
            self._waiting_seconds[assignment.name] = travel + answer.duration
        if waiting:
            self._waiting_lines[assignment.name] = (world.time, keep_clear)
            return Standing(assignment, waiting, keep_clear=keep_clear)
        if world.time < record.retry_at:
            reason = f"tries again shortly: {record.reason}"
            return Standing(assignment, reason, resting=True, keep_clear=keep_clear)
        if isinstance(answer, NotReady):
            return Standing(
                assignment,
                answer.reason,
                unfound=answer.findable and not (assignment.urgent or answer.waiting),
                resting=answer.waiting,
                look_from=answer.look_from,
                keep_clear=keep_clear,
                look_at=answer.look_at,
            )
        seconds = travel + answer.duration
        if seconds > time_left + 1e-6:
            reason = f"needs {seconds:.0f} s, and {max(0.0, time_left):.0f} s are left"
            return Standing(assignment, reason, keep_clear=keep_clear)
        # A long shot at a task is as long a shot at what the task unlocks.
        unlocks *= min(1.0, answer.points / (_LIKELY_SHARE * assignment.points or 1.0))
        value = (answer.points + unlocks) / max(seconds, 0.1)
        sums = f"{answer.points:.0f} points" + (f" and {unlocks:.0f} unlocked" if unlocks else "")
        reason = "; ".join(filter(None, (answer.reason, f"{sums} in {seconds:.0f} s")))
        return Standing(assignment, reason, answer, value, unlocks, travel, keep_clear=keep_clear)

    def _waits_for(self, assignment: Assignment, world: World) -> str | None:
        for name in assignment.task.needs:
            if not self._facts.known(name):
                doubt = world.facts.get(name)
                least = self._facts.least_confidence
                sure = f" ({doubt.confidence:.0%} sure, needs {least:.0%})" if doubt else ""
                return f"needs the fact '{name}'{sure}"
        earlier = (name for name in assignment.after if self._records[name].pending)
        return next((f"comes after {name}" for name in earlier), None)

    def _wants(self, assignment: Assignment, world: World, time_left: float) -> str | None:
        if time_left < _LAST_CALL * sum(self._waiting_seconds.values()):
            return None
        for other in self.mission.assignments:
            for name in assignment.task.wants:
                coming = name in other.task.provides and self._records[other.name].pending
                if coming and name not in world.facts:
                    return f"waits for '{name}' from {other.name}"
        return None

    def _ask_for_a_fresh_one(
        self, assignment: Assignment, situation: Situation[Any]
    ) -> Ready | NotReady:
        """Objects that have failed are offered if there are no others; look-alikes only at last."""
        record = self._records[assignment.name]
        hidden = [(*record.ruled_out, *record.tried), tuple(record.ruled_out)]
        for objects in dict.fromkeys([*hidden, *[()] * situation.last_resort]):
            answer = self._ask(assignment, replace(situation, taken=situation.taken.union(objects)))
            if isinstance(answer, Ready) or not record.pending:
                break
        return answer

    def _ask(self, assignment: Assignment, situation: Situation[Any]) -> Ready | NotReady:
        """A ready check is users' code, and must not be able to stop the boat."""
        name, check = assignment.name, assignment.task.ready_check
        try:
            if is_users(check):
                return checked_answer(watched(f"the ready check of {name}", check, situation))
            return checked_answer(check(situation))
        except StuckError as error:
            # Asking again would hold the boat up every time.
            reason = error.cause + in_brackets(place_of(error, None))
            self._records[name].outcome, self._records[name].reason = Outcome.FAILED, reason
            self._timeline.note(name, f"failed: {reason}", warning=True)
        except PLUGIN_ERRORS as error:
            place = in_brackets(raised_at(error) or defined_at(check))
            reason = f"its ready check raised {described(error)}{place}"
            if name not in self._broken_checks:
                self._broken_checks.add(name)
                self._timeline.note(name, reason, warning=True)
        return NotReady(reason, findable=self._records[name].pending)


def _travel(world: World, entry: Point | None) -> float:
    here = world.motion.point
    return _DETOUR * here.distance_to(entry or here) / world.vehicle.cruise_speed
