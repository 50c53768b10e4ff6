"""What the vehicle does in autonomous mode: search, go to the chosen task, and run it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from pilothouse.executive.attempt import Attempt
from pilothouse.executive.context import TaskContext
from pilothouse.executive.facts import Facts
from pilothouse.executive.mission import Mission
from pilothouse.executive.record import Outcome, Record
from pilothouse.executive.resumption import Resumptions
from pilothouse.executive.scheduler import Scheduler, Standing
from pilothouse.executive.search import Lookout, Search
from pilothouse.executive.task import Ready
from pilothouse.executive.tree import Blackboard
from pilothouse.executive.worker import Worker
from pilothouse.world.beliefs import World
from pilothouse.world.clock import Clock, Stopwatch
from pilothouse.world.errors import InputError
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Line, Point
from pilothouse.world.orders import Handle, Helm, Progress, StandOff, Waypoint
from pilothouse.world.watchdog.lane import Lane

_SECONDS_BETWEEN_DECISIONS = 0.5
# On the way to one task, another must be this much better to be worth turning for.
_BETTER_ENOUGH = 1.3
# Objects in view take a moment to be classified, so a search is not over until then.
_SECONDS_TO_SETTLE = 5.0
_SECONDS_TO_LOOK = 3.0
# A label at the edge of sight flickers, and so does a ready check that rests on it.
_SECONDS_OF_DOUBT = 3.0


@dataclass
class _Transit:
    standing: Standing
    offer: Ready
    deadline: float
    offered_at: float


class Autonomy:
    def __init__(
        self,
        mission: Mission,
        records: dict[str, Record],
        helm: Helm,
        facts: Facts,
        clock: Clock,
        timeline: Timeline,
        lane: Lane,
    ) -> None:
        self.lane = lane
        self.records = records
        self._helm = helm
        self._facts = facts
        self._clock = clock
        self.timeline = timeline
        self._stopwatch = Stopwatch(clock)
        self.blackboard = Blackboard()
        self.scheduler = Scheduler(mission, records, facts, timeline)
        self.search = Search(mission.hints, mission.scheduler.clutter)
        self.worker = Worker(records, mission.scheduler, timeline)
        self.resumptions = Resumptions(self.worker, self.blackboard, lane, timeline)
        self._any_urgent = any(assignment.urgent for assignment in mission.assignments)
        self._standby = {each.name for each in mission.assignments if each.task.standby}
        self.forced: str | None = None
        # While set, nothing is begun unless the operator has forced a task.
        self.held = False
        self._transit: _Transit | None = None
        self._lookout: Lookout | None = None
        self._searching_for = ""
        self._sailing_at = -math.inf
        self._order: Handle | None = None
        self._others_lines: list[Line] = []
        self._decided_at = -math.inf
        self._searched_out_at: float | None = None

    @property
    def phase(self) -> str:
        if self._transit:
            return "transit"
        return "task" if self.worker.attempts or self.worker.cleaning else "searching"

    @property
    def finished(self) -> bool:
        called = {row.name for row in self.scheduler.table if row.offer or row.resting}
        uncalled = self._standby - called - {attempt.name for attempt in self.worker.attempts}
        pending = (name for name, record in self.records.items() if record.pending)
        return uncalled.issuperset(pending) and not self.worker.cleaning

    @property
    def services(self) -> frozenset[str]:
        """The perception that the running task uses, and that finding the others takes."""
        running = {attempt.name for attempt in self.worker.under_way}
        wanted: set[str] = set()
        for row in self.scheduler.table:
            if row.name in running:
                wanted.update(row.assignment.task.services)
            elif self.records[row.name].pending:
                wanted.update(row.assignment.task.search_services)
        return frozenset(wanted)

    def step(self, world: World, time_left: float) -> None:
        self._stopwatch.start()
        self.blackboard["time_left"], self.blackboard["battery"] = time_left, world.battery
        if self.worker.cleaning:
            self.worker.tick_cleanup(world)
            return
        if self.held and not self.forced:
            self.suspend("waiting for the judges to start the run")
            self.assess(world, time_left)
            return
        if self._order:
            self._order.suspended = False
        order_over = self._order is not None and self._order.progress is not Progress.UNDER_WAY
        if order_over or world.time - self._decided_at >= self._seconds_between_decisions - 1e-6:
            self._decided_at = world.time
            self._decide(world, time_left)
        if self.worker.attempts and not (self._transit or self.worker.cleaning):
            self.worker.tick(world)
        running = self.worker.attempts[-1:]
        own = [lines for attempt in running for lines in attempt.context.keep_clear.values()]
        self._helm.keep_clear([*self._others_lines, *chain(*own)])

    @property
    def _seconds_between_decisions(self) -> float:
        """While a task runs, only an urgent one could change anything."""
        settled = self.worker.attempts and not (self._transit or self._any_urgent)
        return _SECONDS_BETWEEN_DECISIONS * (4 if settled else 1)

    def assess(self, world: World, time_left: float) -> None:
        attempts = self.worker.attempts
        busy = {attempt.name: "interrupted" for attempt in attempts}
        if attempts and not self._transit:
            busy[attempts[-1].name] = "running"
        since = self._searched_out_at
        last_resort = since is not None and world.time - since >= _SECONDS_TO_SETTLE
        left = self.search.unsearched
        self.scheduler.assess(world, time_left, busy=busy, last_resort=last_resort, unsearched=left)

    def search_within(self, corners: tuple[Point, ...]) -> None:
        self.search.confine(corners)
        self._searched_out_at = self._lookout = None

    def decide_soon(self) -> None:
        self._decided_at = -math.inf

    def hold(self) -> None:
        """Stops the clocks and sets the orders aside. It is safe while a call is late."""
        self._stopwatch.stop()
        for attempt in self.worker.under_way:
            attempt.hold()
        if self._order:
            self._order.suspended = True

    def suspend(self, reason: str) -> None:
        self.hold()
        self.worker.suspend(reason)

    def stop(self, reason: str) -> None:
        self.cut_in(partial(self._stop, reason))

    def cut_in(self, job: Callable[[], None]) -> None:
        """At once; or else as soon as the late call has been ended, with the rest of its tick."""
        if self.lane.busy:
            self.hold()
        self.lane.cancel()
        self.lane.run_next(job)

    def _stop(self, reason: str) -> None:
        self._steer(None)
        self._transit = self._lookout = self._searched_out_at = None
        self._helm.keep_clear(())
        self.worker.stop(reason)

    def _decide(self, world: World, time_left: float) -> None:
        self.assess(world, time_left)
        table = self.scheduler.table
        self._others_lines = [line for row in table for line in row.keep_clear]
        at_work = self.worker.attempts and not (self._transit or self._any_urgent)
        best = None if at_work else self._choose(world, time_left)
        if best and best.offer and self.worker.attempts and not self._transit:
            running = self.worker.attempts[-1]
            if running.assignment.urgent or not best.assignment.urgent:
                return
            self._interrupt(running, best.name)
        if self.worker.cleaning or self._sails_on(best, world):
            return
        if best and best.offer and (best.assignment.urgent or not self.worker.attempts):
            self._go_to(best, best.offer, world)
            return
        if self._transit:
            row = next(row for row in table if row.name == self._transit.standing.name)
            self.timeline.note("scheduler", f"turns away from {row.name}: {row.reason}")
            self._transit = None
            self._steer(None)
        if not self.worker.attempts:
            self._look_further(world)

    def _sails_on(self, best: Standing | None, world: World) -> bool:
        """Whether the task that the boat is on its way to has only just stopped being ready."""
        transit = self._transit
        if transit is None or self.forced or (best and best.assignment.urgent):
            return False
        row = next(each for each in self.scheduler.table if each.name == transit.standing.name)
        if row.offer:
            transit.offered_at = world.time
        return row.unfound and world.time - transit.offered_at < _SECONDS_OF_DOUBT

    def _choose(self, world: World, time_left: float) -> Standing | None:
        ready = {row.name: row for row in self.scheduler.table if row.offer}
        search = self.search if self._searched_out_at is None else None
        best = self.scheduler.choose(world, time_left, search)
        if best and best.assignment.urgent:
            return best
        if self.forced and self.records[self.forced].pending:
            return ready.get(self.forced)
        chosen = ready.get(self._transit.standing.name) if self._transit else None
        if chosen and (best is None or best.value < _BETTER_ENOUGH * chosen.value):
            return chosen
        return best

    def _interrupt(self, running: Attempt, by: str) -> None:
        if running.tree.needs_cleanup:
            # Gear is out, so it cannot be left as it stands. It starts again from its notes.
            self.worker.stop(f"{by} is urgent", running.name)
        else:
            running.suspend(f"{by} interrupts it")
            self.timeline.note("scheduler", f"{by} interrupts {running.name}")

    def _go_to(self, standing: Standing, offer: Ready, world: World) -> None:
        transit, length = self._transit, world.vehicle.length
        if saved := self.resumptions.usable(standing.assignment, world):
            offer = replace(offer, entry=saved.place, entry_heading=None)
        if transit is None or transit.standing.name != standing.name:
            text = f"chose {standing.name} at {standing.value:.2f} points/s: {standing.reason}"
            self.timeline.note("scheduler", text)
            deadline = self._stopwatch.now() + 3 * standing.travel + 120
            transit = self._transit = _Transit(standing, offer, deadline, world.time)
            self._lookout, self._searching_for = None, ""
            self._steer(None)
        entry, heading = offer.entry, offer.entry_heading
        if entry and transit.offer.entry and entry.distance_to(transit.offer.entry) > length:
            self._steer(None)
        progress = self._order.progress if self._order else Progress.UNDER_WAY
        passing = entry and heading is None and world.motion.point.distance_to(entry) < length
        if entry is None or passing or progress is Progress.ARRIVED:
            self._begin(standing, offer, world)
        elif progress is Progress.FAILED or self._stopwatch.now() > transit.deadline:
            why = self._order.reason if self._order and progress is Progress.FAILED else "too slow"
            reason = f"could not get there: {why}"
            self.worker.count_failure(standing.assignment, reason, world, offer.objects)
            self._transit = None
            self._steer(None)
        elif self._order is None:
            transit.offer = offer
            self._steer(Waypoint(entry, heading, tolerance=1.5 * length, stop=heading is not None))

    def _begin(self, standing: Standing, offer: Ready, world: World) -> None:
        self._transit = None
        self._steer(None)
        name = standing.name
        context = TaskContext(
            name, world, self._helm, self._facts, self.records[name], self.timeline
        )
        context.taken = self.scheduler.taken_by_others(name)
        try:
            attempt = Attempt(
                standing.assignment, offer, context, self._clock, self.blackboard, self.timeline
            )
        except InputError as error:
            self.worker.count_failure(standing.assignment, str(error), world)
            return
        self.worker.begin(attempt)
        self.timeline.note(name, "started")
        self.resumptions.apply(attempt)
        others = (row for row in self.scheduler.table if row.name != name)
        self._others_lines = [line for row in others for line in row.keep_clear]

    def _look_further(self, world: World) -> None:
        table = self.scheduler.table
        if not (self._lookout and self._order) or self._order.progress is Progress.UNDER_WAY:
            self._sailing_at = world.time
        elif world.time - self._sailing_at >= _SECONDS_TO_LOOK * self._lookout.facing:
            self.search.tried(self._lookout)
            self._lookout = None
        requests = [
            Lookout(
                world.area.nearest_inside(place, 2 * world.vehicle.length),
                f"for {row.name}, {row.reason}",
            )
            for row in table
            for place in row.look_from
        ]
        requests += [
            Lookout(place, f"for {row.name}, {row.reason}", facing=True)
            for row in table
            for place in row.look_at
        ]
        searching = self.scheduler.worth_searching
        lookout = self.search.next_lookout(world, requests, self._lookout) if searching else None
        if lookout is None:
            self._lookout = None
            self._steer(None)
            self._wait_or_give_up(world, searching)
        elif lookout is not self._lookout:
            if lookout.reason != self._searching_for:
                self._searching_for = lookout.reason
                self.timeline.note(
                    "scheduler", f"searching toward {lookout.place}: {lookout.reason}"
                )
            self._lookout = lookout
            passing = Waypoint(lookout.place, tolerance=world.coverage.reach / 4, stop=False)
            self._steer(StandOff(lookout.place, world.look_distance) if lookout.facing else passing)

    def _wait_or_give_up(self, world: World, searched_out: bool) -> None:
        if searched_out and self._searched_out_at is None:
            self._searched_out_at = world.time
        settling = (
            searched_out and world.time - (self._searched_out_at or 0) < 2 * _SECONDS_TO_SETTLE
        )
        table = self.scheduler.table
        if settling or any(row.resting for row in table):
            return
        if any(row.offer for row in table):
            self.forced = None  # The forced task is not to be had, and others are waiting.
        elif stuck := self.scheduler.first_stuck():
            record = self.records[stuck.name]
            record.outcome, record.reason = Outcome.SKIPPED, stuck.reason
            self.timeline.note("scheduler", f"gives up {stuck.name}: {stuck.reason}")

    def _steer(self, order: Waypoint | StandOff | None) -> None:
        if self._order:
            self._order.release()
        self._order = self._helm.give(order) if order else None
