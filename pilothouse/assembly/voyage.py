"""A run from start to result, with its journal and its log if it has a folder."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO, cast

from pilothouse.assembly.choices import Choices
from pilothouse.assembly.scenario import Scenario, load_scenario, scenario_from_journal
from pilothouse.executive.journal import FILE_NAME, Contents, Journal, read_journal
from pilothouse.world.errors import InputError

if TYPE_CHECKING:
    from pilothouse.assembly.outing import Outing
    from pilothouse.assembly.simulation import Simulation


@dataclass(frozen=True)
class Voyage:
    outing: "Outing"

    @property
    def simulation(self) -> "Simulation":
        """Where the choices did not allow a real boat."""
        return cast("Simulation", self.outing)

    def sail(self) -> dict[str, Any]:
        from pilothouse.assembly.report import report

        started = time.perf_counter()
        self.simulation.run()
        return report(self.simulation, time.perf_counter() - started)


@contextmanager
def open_voyage(
    choices: Choices,
    log_dir: Path | None = None,
    resume: Path | None = None,
    warn: Callable[[str], None] = print,
    motion_log: TextIO | None = None,
) -> Iterator[Voyage]:
    if resume and log_dir and resume.resolve() != log_dir.resolve():
        raise InputError("--resume carries on in its own folder; leave out --log-dir")
    folder, contents, journal = resume or log_dir, None, None
    if resume and (_has_begun(resume) or not choices.course):
        contents = read_journal(resume)
        scenario = _resumed(contents, resume / FILE_NAME, choices, warn)
        journal = Journal.reopen(resume, contents, warn)
    else:
        scenario = load_scenario(choices, warn)
        if resume:
            warn(f"{resume} holds no journal yet, so the run starts from the beginning")
        if folder:
            journal = Journal.create(folder, scenario.header(), warn)

    # Only now, so that bad input is refused, and the journal begun, before numba loads.
    from pilothouse.assembly.recording import Recorder, restore
    from pilothouse.assembly.simulation import Simulation

    with ExitStack() as stack:
        start, logbook = contents.time if contents else 0.0, None
        if journal and folder:
            from pilothouse.assembly.logs.logbook import Logbook

            stack.enter_context(closing(journal))
            restored = contents.sections if contents else None
            logbook = Logbook(folder, scenario, choices.log, start, restored)
            stack.enter_context(closing(logbook))
        outing: Outing
        if scenario.real:
            from pilothouse.assembly.afloat.outing import RealOuting

            outing = stack.enter_context(closing(RealOuting(scenario, start, motion_log, logbook)))
        else:
            outing = Simulation(scenario, start, motion_log, logbook)
        if contents and folder:
            restore(outing, contents, folder / FILE_NAME)
        recorder = Recorder(outing, journal) if journal else None
        if recorder:
            stack.enter_context(closing(recorder))
        if contents:
            outing.timeline.note("journal", f"resumed at {contents.time:.1f} s")
        yield Voyage(outing)
        # Not after an exception: half a step is not a state to resume from.
        if recorder:
            recorder.write(sync=True)


def _resumed(
    contents: Contents, file: Path, choices: Choices, warn: Callable[[str], None]
) -> Scenario:
    for line in contents.damaged_lines:
        warn(f"{file}:{line}: a torn or damaged record is left out")
    scenario = scenario_from_journal(contents.header, file, choices, warn)
    if scenario.real and not (choices.may_be_real and scenario.boat.devices):
        raise InputError(
            "is a real boat's journal; only `serve` carries it on, with that boat", file
        )
    if choices.boat and choices.may_be_real and scenario.boat.devices and not scenario.real:
        raise InputError("is a simulation's journal, and its map would mislead a real boat", file)
    return scenario


def _has_begun(folder: Path) -> bool:
    path = folder / FILE_NAME
    return path.is_file() and path.stat().st_size > 0
