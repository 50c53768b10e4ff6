"""What `serve` and `demo` share: a voyage behind a station."""

import gc
import json
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import typer

from pilothouse.assembly.choices import Choices
from pilothouse.assembly.voyage import open_voyage
from pilothouse.cli import display, options
from pilothouse.station.listening import Listener
from pilothouse.world.errors import InputError

if TYPE_CHECKING:
    from pilothouse.assembly.live import LiveRun
    from pilothouse.station.server import Station


@dataclass(frozen=True)
class Hosted:
    run: "LiveRun"
    station: "Station"

    def until_stopped(self) -> dict[str, Any]:
        from pilothouse.assembly.report import report

        started = time.perf_counter()
        self.station.serve_boat()
        if self.run.failure:
            raise typer.Exit(1)
        return report(self.run.outing, time.perf_counter() - started)


@contextmanager
def hosted(
    choices: Choices,
    listener: Listener,
    speed: float,
    log_dir: Path | None = None,
    resume: Path | None = None,
    motion_log: TextIO | None = None,
) -> Iterator[Hosted]:
    with (
        closing(listener.socket),
        open_voyage(choices, log_dir, resume, options.warn, motion_log) as voyage,
        redirect_stdout(sys.stderr),
        ExitStack() as stack,
    ):
        from pilothouse.assembly.judges import judges_link
        from pilothouse.assembly.live import LiveRun
        from pilothouse.assembly.warm_up import warm_up
        from pilothouse.station.desk import Desk
        from pilothouse.station.server import Station

        outing = voyage.outing
        if outing.scenario.real:
            _announce_a_real_boat(speed, log_dir or resume)
        print("starting; the first run compiles the planner, which takes a while", flush=True)
        warm_up(outing.scenario)
        run = LiveRun(outing, speed)
        desk = Desk(run)
        if liaison := stack.enter_context(judges_link(outing)):
            desk.watch_judges(liaison)
        station = Station(desk, listener)
        print(f"console: {listener.url()}")
        print(f"judges' display: {listener.url('/judges', viewing=True)}")
        print(f"API: {listener.url('/docs').partition('#')[0]}", flush=True)
        # A full collection, over all that has been imported, would take longer than a step.
        gc.collect()
        gc.freeze()
        yield Hosted(run, station)


def _announce_a_real_boat(speed: float, folder: Path | None) -> None:
    if speed != 1:
        raise InputError(
            "--speed is for a simulated boat; add --simulate to rehearse with this one"
        )
    print("this is the real boat: its thrusters can turn once it is started or driven")
    if folder is None:
        options.warn("with no --log-dir, nothing of this run is kept")


def show(result: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps(result))
    else:
        display.show_result(result)
