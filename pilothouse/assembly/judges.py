"""Connects a simulated run to a competition's judges. Nothing else opens that connection."""

from collections.abc import Iterator
from contextlib import contextmanager

from pilothouse.assembly.judges_liaison import Liaison
from pilothouse.assembly.simulation import Simulation
from pilothouse.drivers.judges.link import WallClock


@contextmanager
def judges_link(simulation: Simulation, wall: WallClock | None = None) -> Iterator[Liaison | None]:
    """None if the mission has no `judges` block. Enter and leave it between steps."""
    settings = simulation.executive.mission.judges
    if settings is None:
        yield None
        return
    liaison = Liaison(settings, simulation.vehicle, wall or WallClock())
    liaison.open()
    # Ahead of the journal, so that a report is recorded in the same step as its cause.
    simulation.after_step.insert(0, liaison.step)
    try:
        yield liaison
    finally:
        simulation.after_step.remove(liaison.step)
        liaison.close()
