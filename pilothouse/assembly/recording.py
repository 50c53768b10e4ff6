"""Keeps a simulated run in the journal, and brings one back from it."""

from pathlib import Path
from typing import Any

from pilothouse.assembly.simulation import Simulation
from pilothouse.executive.journal import Contents, Journal
from pilothouse.world.errors import InputError
from pilothouse.world.events import Event

_SECONDS_BETWEEN_CHECKPOINTS = 2.0


class Recorder:
    """Writes at the end of any step in which something was learnt, said or scored."""

    def __init__(self, simulation: Simulation, journal: Journal) -> None:
        self._simulation = simulation
        self._journal = journal
        self._events: list[Event] = []
        self._written_at = -_SECONDS_BETWEEN_CHECKPOINTS
        self._trail_written = len(simulation.trail)
        self._progress: Any = None
        self._object_count = 0
        journal.listeners.append(
            lambda text: simulation.timeline.note("journal", text, warning=True)
        )
        simulation.timeline.listeners.append(self._events.append)
        simulation.after_step.insert(0, self._after_step)

    def _after_step(self) -> None:
        simulation = self._simulation
        world, records = simulation.vehicle.model.now, simulation.executive.records.values()
        progress = (
            world.facts,
            [(each.outcome, each.claimed, dict(each.notes)) for each in records],
        )
        learnt, self._progress = progress != self._progress, progress
        mapped, self._object_count = len(world.objects) != self._object_count, len(world.objects)
        due = world.time - self._written_at >= _SECONDS_BETWEEN_CHECKPOINTS
        if learnt or mapped or due or self._events:
            self.write(sync=learnt)

    def write(self, *, sync: bool) -> None:
        simulation = self._simulation
        self._journal.add("events", self._events)
        self._events.clear()
        fresh = simulation.trail[self._trail_written :]
        self._journal.add("trail", (round(each, 4) for each in fresh))
        self._trail_written, self._written_at = len(simulation.trail), simulation.clock.now()
        sections = {name: section.save() for name, section in simulation.sections.items()}
        self._journal.write(self._written_at, sections, sync=sync)


def restore(simulation: Simulation, contents: Contents, file: Path) -> None:
    try:
        for name, section in simulation.sections.items():
            if saved := contents.sections.get(name):
                section.restore(saved)
        simulation.trail.extend(contents.streams["trail"])
        simulation.timeline.events.extend(Event(*event) for event in contents.streams["events"])
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"is too damaged to resume from: {error!r}", file) from None
    simulation.timeline.note("journal", f"resumed at {contents.time:.1f} s")
