"""One vehicle's executive: takes commands, keeps it safe, and lets autonomy run when it may."""

import math
import threading
from collections.abc import Callable, Set
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from queue import SimpleQueue
from typing import Any

from pilothouse.executive import commands
from pilothouse.executive.attempt import Attempt
from pilothouse.executive.autonomy import Autonomy
from pilothouse.executive.commands import Command
from pilothouse.executive.facts import Facts
from pilothouse.executive.keep_out_zones import KeepOutZones
from pilothouse.executive.mission import Mission
from pilothouse.executive.overrules import overrule
from pilothouse.executive.own_orders import OwnOrders
from pilothouse.executive.record import Outcome, Record
from pilothouse.executive.safety import Hazard, Reaction, Safety
from pilothouse.executive.scheduler import Standing
from pilothouse.executive.supervisor import RefusedError, Supervisor
from pilothouse.executive.task import Task
from pilothouse.executive.tree import Blueprint
from pilothouse.world.beliefs import World, WorldModel
from pilothouse.world.clock import Clock, Stopwatch
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Point
from pilothouse.world.messages import Condition
from pilothouse.world.orders import Helm
from pilothouse.world.stored import restored
from pilothouse.world.watchdog.lane import lane_for


class Executive:
    """`submit` may be called from any thread; everything else from the one that calls `step`."""

    rate = 10.0

    def __init__(
        self,
        mission: Mission,
        model: WorldModel,
        helm: Helm,
        clock: Clock,
        timeline: Timeline,
        run_services: Callable[[Set[str]], None] = lambda services: None,
    ) -> None:
        self._model = model
        self._helm = helm
        self._clock = clock
        self._timeline = timeline
        self._run_services = run_services
        self.facts = Facts(model, timeline, mission.scheduler.least_confidence)
        self.zones = KeepOutZones(model, timeline)
        self.supervisor = Supervisor(timeline)
        self.hazard: Hazard | None = None
        self._own_orders = OwnOrders(helm, mission.safety.manual_timeout)
        self._commands: SimpleQueue[tuple[Command, Future[None]]] = SimpleQueue()
        # Whatever can call a team's code is a job in it.
        self.lane = lane_for("mission")
        self._arming = threading.Lock()
        self._stops_waiting = 0
        self._paused_for_safety = False
        # The devices that can tell a pilot's handing back from a lost radio. After a pilot on any
        # other, the helm stays disarmed until the operator asks for motion again.
        self.see_hand_backs: Set[str] = frozenset()
        self._given_way = False
        self._services: Set[str] = frozenset()
        # Each is told of a command as it is taken up, and of an attempt as it is begun.
        self.command_listeners: list[Callable[[Command], None]] = []
        self.attempt_listeners: list[Callable[[Attempt], None]] = []
        self._take_on(mission)

    def _take_on(self, mission: Mission) -> None:
        self.mission = mission
        self.records = {
            each.name: Record(Outcome.SKIPPED, each.skipped) if each.skipped else Record()
            for each in mission.assignments
        }
        self.facts.least_confidence = mission.scheduler.least_confidence
        self.autonomy = Autonomy(
            mission, self.records, self._helm, self.facts, self._clock, self._timeline, self.lane
        )
        if self.lane.overseer:
            self.lane.overseer.limit = mission.safety.call_timeout
        self.autonomy.worker.listeners = self.attempt_listeners
        self._safety = Safety(mission.safety)
        self._own_orders.manual_timeout = mission.safety.manual_timeout
        self._mission_clock = Stopwatch(self._clock)
        self._assessed_at = -math.inf
        for name, value in mission.facts.items():
            self.facts.learn(name, value, 1.0, "mission")

    @property
    def state(self) -> str:
        return self.supervisor.state

    @property
    def time_left(self) -> float:
        return self.mission.time_limit - self._mission_clock.now()

    @property
    def at_rest(self) -> bool:
        """Idle, with no clean-up to finish and no way home still to go."""
        return self.state == "idle" and not (
            self.autonomy.worker.cleaning or self._own_orders.under_way or self.lane.busy
        )

    @property
    def stop_waiting(self) -> bool:
        """An emergency stop has disarmed the helm, and is still in the queue."""
        return self._stops_waiting > 0

    @property
    def standings(self) -> tuple[Standing, ...]:
        """Each task's readiness and value, with the reason."""
        return self.autonomy.scheduler.table

    def submit(self, command: Command) -> Future[None]:
        """Queues a command for the next step. The future raises RefusedError if it is refused."""
        answer: Future[None] = Future()
        with self._arming:
            if isinstance(command, commands.EmergencyStop):
                # At once, and not from the queue: a tree may be stuck in a slow skill.
                self._stops_waiting += 1
                self._helm.arm(False)
            self._commands.put((command, answer))
        return answer

    def replace_tree(self, task: Task, blueprint: Blueprint) -> None:
        """For the task's next attempt. Raises RefusedError if it has one under way."""
        name, worker = task.name, self.autonomy.worker
        if any(attempt.name == name for attempt in worker.under_way):
            raise RefusedError(f"{name} is under way; let it end, or skip or abort it first")
        assignments = (
            replace(each, task=task, blueprint=blueprint) if each.name == name else each
            for each in self.mission.assignments
        )
        self.mission = replace(self.mission, assignments=tuple(assignments))
        self.autonomy.scheduler.mission = self.mission

    def replace_mission(self, mission: Mission) -> None:
        """Its tasks and clock start afresh; the map, the facts and added zones are kept."""
        unfinished = self.autonomy.worker.cleaning or self.lane.busy
        if not (self.at_rest or (self.state == "killed" and not unfinished)):
            raise RefusedError(f"cannot change the mission while {self.state} and not at rest")
        self._take_on(mission)
        self.zones.rebase(mission.area)

    def step(self) -> None:
        self.hazard = self._safety.worst_hazard(self._model.now)
        while not self._commands.empty():
            self._answer(*self._commands.get())
        world = self._model.now
        self._react(world)
        mode, worker = self.supervisor.mode, self.autonomy.worker
        if late := self.lane.holding_for:
            self._suspend(late)
        elif mode == "autonomous":
            self._carry_on(world)
        elif mode == "idle" and self._own_orders.on_duty and worker.cleaning:
            self.lane.run_if_idle(partial(worker.tick_cleanup, world))
        else:
            self._suspend(self.supervisor.reason)
        if mode != "autonomous" and world.time - self._assessed_at >= 1.0:
            self._assessed_at = world.time
            self.lane.run_if_idle(partial(self.autonomy.assess, world, self.time_left))
        for attempt in worker.under_way if self.lane.busy else ():
            attempt.tree.show_late_call()
        self._own_orders.keep(
            world, self.supervisor.mode, self.hazard, cleaning=bool(worker.cleaning)
        )
        if (services := self.autonomy.services) != self._services:
            self._services = services
            self._run_services(services)
        with self._arming:
            self._helm.arm(
                self._own_orders.on_duty and not (self._stops_waiting or self._given_way)
            )

    def shut_down(self) -> None:
        """Disarms the helm, and halts every node that has started. No clean-up is run."""
        self._helm.arm(False)
        self.autonomy.resumptions.freeze()
        self.autonomy.cut_in(self.autonomy.worker.halt)

    def _suspend(self, reason: str) -> None:
        if self.autonomy.worker.under_way:
            self.lane.run_if_idle(partial(self.autonomy.suspend, reason))
        self.autonomy.hold()

    def _answer(self, command: Command, answer: Future[None]) -> None:
        if not answer.set_running_or_notify_cancel() and not isinstance(
            command, commands.EmergencyStop
        ):
            return
        for listener in self.command_listeners:
            listener(command)
        try:
            self._obey(command)
        except RefusedError as refusal:
            self._timeline.note("supervisor", f"refused: {refusal}")
            answer.set_exception(refusal)
        else:
            if not answer.cancelled():
                answer.set_result(None)

    def _obey(self, command: Command) -> None:
        match command:
            case commands.Start():
                self._go_autonomous("start", "the mission starts")
            case commands.Resume():
                self._go_autonomous("resume", "resumed by the operator")
            case commands.Pause():
                if not self._paused_for_safety:
                    self.supervisor.fire("pause", "by the operator")
                self._paused_for_safety = False  # Now it stays paused when the hazard clears.
            case commands.Abort():
                self._stop("abort", "aborted by the operator")
            case commands.EmergencyStop():
                self._stop("estop", "emergency stop", warning=True)
                self._own_orders.stand_down()
                with self._arming:
                    self._stops_waiting -= 1
            case commands.Reset():
                if switch := self._kill_switch:
                    raise RefusedError(f"cannot reset: {switch}")
                self.supervisor.fire("reset", "the emergency stop is reset")
            case commands.Manual(order):
                self.supervisor.require("manual")
                if pilots := [e for e in self._model.now.alarms if e.severity == "pilot"]:
                    raise RefusedError(f"cannot take the helm: {pilots[0]}")
                self._own_orders.take_manual(order, self._model.now)
                self.supervisor.fire("manual", "the operator has the helm")
                self._paused_for_safety = self._given_way = False
            case commands.Force(task) | commands.Skip(task):
                overrule(self.autonomy, task.lower(), force=isinstance(command, commands.Force))
            case commands.Inform(name, value):
                try:
                    self.facts.learn(name, value, 1.0, "operator")
                except TypeError as error:
                    raise RefusedError(str(error)) from None
            case commands.KeepOut(zone):
                self.zones.add(zone)
            case commands.LiftKeepOut(name):
                self.zones.lift(name)
            case commands.SearchWithin(corners):
                self.autonomy.search_within(self.zones.searchable(corners))
            case _:
                raise RefusedError(f"{command!r} is not a command")

    def _go_autonomous(self, trigger: str, reason: str) -> None:
        self.supervisor.require(trigger)
        if self.hazard and (trigger == "resume" or self.hazard.reaction is Reaction.RETURN_HOME):
            raise RefusedError(f"cannot {trigger}: {self.hazard.reason}")
        if self.time_left <= 0 and trigger == "start":
            self._mission_clock = Stopwatch(self._clock)
        self.supervisor.fire(trigger, reason)
        self._paused_for_safety = self._given_way = False
        self._mission_clock.start()
        self._own_orders.go_on_duty()

    def _stop(self, trigger: str, reason: str, *, warning: bool = False) -> None:
        self.supervisor.fire(trigger, reason, warning=warning)
        self.autonomy.stop(reason)
        self._paused_for_safety = False
        self._mission_clock.stop()

    @property
    def _kill_switch(self) -> Condition | None:
        return next((each for each in self._model.now.alarms if each.severity == "kill"), None)

    @property
    def _pilot(self) -> Condition | None:
        pilots = (each for each in self._model.now.alarms if each.severity == "pilot")
        return next((each for each in pilots if each.source not in self.see_hand_backs), None)

    def _react(self, world: World) -> None:
        hazard, mode = self.hazard, self.supervisor.mode
        if world.alarms and mode != "killed" and (switch := self._kill_switch):
            self._stop("estop", str(switch), warning=True)
            self._own_orders.stand_down()
        elif (pilot := self._pilot) or self._given_way:
            if mode == "autonomous":
                self.supervisor.fire("pause", str(pilot), warning=True)
            self._given_way, self._paused_for_safety = True, False
        elif (
            hazard and hazard.reaction is Reaction.RETURN_HOME and mode in ("autonomous", "paused")
        ):
            self._stop("abort", f"{hazard.reason}; returning to the start", warning=True)
            self._own_orders.returning = True
        elif hazard and mode == "autonomous":
            self.supervisor.fire("pause", hazard.reason, warning=True)
            self._paused_for_safety = True
        elif self._paused_for_safety and not hazard:
            self._go_autonomous("resume", "the hazard has cleared")

    def _carry_on(self, world: World) -> None:
        if self.time_left <= 0:
            self._stop("finish", "time is up")
            return
        self.lane.run_if_idle(partial(self.autonomy.step, world, self.time_left))
        if not self.lane.busy and self.autonomy.finished:
            self._stop("finish", "nothing is left to do")
        elif not self.state.endswith(phase := self.autonomy.phase):
            self.supervisor.fire(phase)

    def save(self) -> dict[str, Any]:
        tasks = {f"task {name}": record.save() for name, record in self.records.items()}
        return {
            **tasks,
            **self.autonomy.resumptions.save(),
            "elapsed": self._mission_clock.now(),
            "home": self._own_orders.home,
            "looked_from": tuple(self.autonomy.search.visited),
            "search_within": self.autonomy.search.within,
            "zones": self.zones.save(),
            "boundary": self.zones.boundary,
        }

    def restore(self, saved: dict[str, Any]) -> None:
        for name in self.records:
            if f"task {name}" in saved:
                self.records[name] = Record.restore(saved[f"task {name}"])
        self._mission_clock = Stopwatch(self._clock, restored(float, saved["elapsed"]))
        self._own_orders.home = restored(Point, saved["home"]) if saved["home"] else None
        self.autonomy.search.visited = restored(list[Point], saved["looked_from"])
        self.autonomy.search_within(restored(tuple[Point, ...], saved.get("search_within", ())))
        self.zones.boundary = restored(tuple[Point, ...], saved.get("boundary", ()))
        self.zones.restore(saved.get("zones", {}))
        self.autonomy.resumptions.restore(saved)
