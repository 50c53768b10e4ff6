"""Connects a run to a competition's judges. Nothing else opens that connection."""

from collections.abc import Iterator
from contextlib import contextmanager

from pilothouse.assembly.judges_liaison import Liaison
from pilothouse.assembly.outing import Outing
from pilothouse.world.clock import WallClock


@contextmanager
def judges_link(outing: Outing, wall: WallClock | None = None) -> Iterator[Liaison | None]:
    """None if the mission has no `judges` block. Enter and leave it between steps."""
    settings = outing.executive.mission.judges
    if settings is None:
        yield None
        return
    liaison = Liaison(settings, outing.vehicle, wall or WallClock())
    liaison.open()
    # Ahead of the journal, so that a report is recorded in the same step as its cause.
    outing.after_step.insert(0, liaison.step)
    try:
        yield liaison
    finally:
        outing.after_step.remove(liaison.step)
        liaison.close()
