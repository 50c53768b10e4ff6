"""A simulated run from start to result, with its journal if it has one."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from pilothouse.assembly.scenario import Choices, load_scenario, scenario_from_journal
from pilothouse.executive.journal import FILE_NAME, Journal, read_journal
from pilothouse.world.errors import InputError

if TYPE_CHECKING:
    from pilothouse.assembly.simulation import Simulation


@dataclass(frozen=True)
class Voyage:
    simulation: "Simulation"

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
    contents, journal = None, None
    if resume and log_dir and resume.resolve() != log_dir.resolve():
        raise InputError("--resume carries on in its own folder; leave out --log-dir")
    folder = resume or log_dir
    if resume and (_has_begun(resume) or not choices.course):
        contents = read_journal(resume)
        for line in contents.damaged_lines:
            warn(f"{resume / FILE_NAME}:{line}: a torn or damaged record is left out")
        scenario = scenario_from_journal(contents.header, resume / FILE_NAME, choices, warn)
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

    simulation = Simulation(scenario, contents.time if contents else 0.0, motion_log)
    if journal is None or folder is None:
        yield Voyage(simulation)
        return
    with closing(journal):
        if contents:
            restore(simulation, contents, folder / FILE_NAME)
        recorder = Recorder(simulation, journal)
        yield Voyage(simulation)
        # Not after an exception: half a step is not a state to resume from.
        recorder.write(sync=True)


def _has_begun(folder: Path) -> bool:
    path = folder / FILE_NAME
    return path.is_file() and path.stat().st_size > 0
