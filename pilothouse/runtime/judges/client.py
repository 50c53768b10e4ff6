"""The boat's side of the link to the judges. It cannot tell whether the boat is simulated."""

import math
from collections import deque
from typing import Any

from pilothouse.drivers.judges.dialect import BoatState, CannotCarryError, Message
from pilothouse.drivers.judges.link import Health
from pilothouse.drivers.judges.outbox import MOST_REPORTS
from pilothouse.drivers.judges.protocols import make_link
from pilothouse.executive.record import Outcome
from pilothouse.runtime.interventions import AwaitStart
from pilothouse.runtime.judges.responder import SOURCE, Responder
from pilothouse.runtime.vehicle import Vehicle
from pilothouse.skills.gates.gate import gates_passed
from pilothouse.world.clock import WallClock
from pilothouse.world.errors import PLUGIN_ERRORS, blame
from pilothouse.world.judges import JudgesSettings
from pilothouse.world.reports import BodyReport, Report, TaskReport
from pilothouse.world.validation import checked_report
from pilothouse.world.watchdog.lane import watched

# Metres of uncertainty beyond which no position is better than ours.
_LOST = 25.0


class JudgesClient:
    """Any thread may use `health` and `mailbox`; the rest is for the one that steps the boat."""

    def __init__(self, settings: JudgesSettings, vehicle: Vehicle, wall: WallClock) -> None:
        self._settings = settings
        self._vehicle = vehicle
        self._link, self._inbox, self.mailbox = make_link(settings, vehicle.origin, wall)
        self._conversions = vehicle.library.judges_mapping(settings.protocol).reports
        self._responder = Responder(vehicle, self._send, self._warn_once)
        self._state = _state_of(vehicle)
        self._warned: deque[str] = deque(maxlen=200)
        self._connection_noted = ""
        self._wait_noted = False

    @property
    def health(self) -> Health:
        return self._link.health

    def open(self) -> None:
        vehicle = self._vehicle
        self._restore(vehicle.judges_state.save())
        vehicle.judges_state.source = self._save
        vehicle.helm.report_listeners.append(self._send)
        self._hold_for_the_start()
        self._link.start()

    def step(self) -> None:
        """After each of the boat's steps. Never waits."""
        before, self._state = self._state, _state_of(self._vehicle)
        self._link.show(self._state)
        for message in self._link.dialect.milestones(before, self._state):
            self._queue(message)
        if self._inbox and (incident := self._inbox.take()) is not None:
            self._vehicle.note_intervention(incident)
            self._responder.obey(incident)
        self._hold_for_the_start()
        self._note_connection()

    def close(self) -> None:
        vehicle = self._vehicle
        vehicle.helm.report_listeners.remove(self._send)
        vehicle.executive.autonomy.held = False
        self._link.close()
        vehicle.judges_state.restore(self._save())
        if waiting := self.health.waiting:
            self._warn_once(f"the link closes with reports unsent: {waiting}")

    def _send(self, report: Report) -> None:
        try:
            self._queue(self._link.dialect.word(self._converted(report), _state_of(self._vehicle)))
        except CannotCarryError as error:
            name = (
                f"'{report.name}' report"
                if isinstance(report, TaskReport)
                else type(report).__name__
            )
            self._warn_once(f"{self._settings.protocol} cannot carry a {name}: {error}")

    def _converted(self, report: Report) -> Report:
        """A team's own report, as the protocol has it. By default it is a body of that name."""
        if not isinstance(report, TaskReport):
            return report
        if (convert := self._conversions.get(report.name)) is None:
            return BodyReport(report.name, report.fields)
        try:
            made = watched(f"the mapping of the '{report.name}' report", convert, report.fields)
            return checked_report(made, "what it returns")
        except PLUGIN_ERRORS as error:
            raise CannotCarryError(str(blame(error, "its mapping"))) from None

    def _queue(self, message: Message) -> None:
        if not self._link.outbox.add(message):
            self._warn_once(f"{MOST_REPORTS} reports are undelivered, so newer ones are dropped")

    def _hold_for_the_start(self) -> None:
        executive = self._vehicle.executive
        held = self._settings.wait_for_start and self._link.dialect.awaits_start
        if held != executive.autonomy.held:
            executive.autonomy.held = held
            self._vehicle.note_intervention(AwaitStart(held))
        if held and executive.supervisor.mode == "autonomous" and not self._wait_noted:
            self._wait_noted = True
            self._vehicle.timeline.note(SOURCE, "holds station until the judges start the run")

    def _note_connection(self) -> None:
        health, address = self.health, f"{self._settings.host}:{self._settings.port}"
        if health.unanswered:
            self._warn_once("the run has not been started, so it is declared again every 5 s")
        text = "connected to" if health.connected else "no link to" if health.last_error else ""
        if text and text != self._connection_noted:
            self._connection_noted = text
            cause = "" if health.connected else f": {health.last_error}"
            self._vehicle.timeline.note(SOURCE, f"{text} {address}{cause}", warning=bool(cause))

    def _warn_once(self, text: str) -> None:
        if text not in self._warned:
            self._warned.append(text)
            self._vehicle.timeline.note(SOURCE, text, warning=True)

    @property
    def _speaker(self) -> list[str]:
        return [self._settings.protocol, self._settings.team, self._settings.vehicle]

    def _save(self) -> dict[str, Any]:
        reports = self._link.outbox.contents()
        return {"speaker": self._speaker, "reports": reports, **self._link.dialect.save()}

    def _restore(self, saved: dict[str, Any]) -> None:
        if saved.get("speaker") == self._speaker:
            self._link.dialect.restore(saved)
            for report in saved["reports"]:
                self._queue(Message(*report))
        elif saved.get("reports"):
            self._warn_once("the journal's unsent reports are for another protocol or team")


def _state_of(vehicle: Vehicle) -> BoatState:
    world, executive = vehicle.model.now, vehicle.executive
    motion, mode, records = world.motion, executive.supervisor.mode, executive.records
    attempts, code = executive.autonomy.worker.attempts, executive.facts.known("code")
    submarine = world.gear.submarine
    piloted = any(each.severity == "pilot" for each in world.alarms)
    # Judges stand clear of a boat unless it says that it is killed.
    killed = mode == "killed" and not (piloted or any(e.severity == "armed" for e in world.alarms))
    on_its_own = mode in ("autonomous", "paused") and not piloted
    return BoatState(
        mode="auto" if on_its_own else "killed" if killed else "manual",
        place=motion.point if motion.uncertainty <= _LOST else None,
        speed=motion.speed,
        # Rounded first, or a hair west of north would be sent as 360.
        heading_deg=round(math.degrees(motion.heading), 2) % 360,
        task=attempts[-1].name if attempts and on_its_own else None,
        done=frozenset(name for name, each in records.items() if each.outcome is Outcome.DONE),
        gates_passed={name: gates_passed(each.notes) for name, each in records.items()},
        submarine_out=submarine is not None and not submarine.aboard,
        code=tuple(map(str, code.value)) if code and isinstance(code.value, list | tuple) else (),
    )
