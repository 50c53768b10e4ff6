"""`pilothouse run`: one simulated run, as fast as possible."""

import io
import json
from pathlib import Path
from typing import Annotated

import typer

from pilothouse.cli import options


def run(
    course: options.Course = None,
    models: options.Models = None,
    mission: options.Mission = None,
    boat: options.Boat = None,
    true_boat: options.TrueBoat = None,
    seed: options.Seed = 0,
    tasks: options.Tasks = "",
    competition: options.Competition = None,
    conditions: options.Conditions = None,
    sensors: options.Sensors = None,
    fault: options.Faults = None,
    track: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Save the true track, as CSV or GeoJSON."),
    ] = None,
    motion_log: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Save thrust and sensor readings, for `fit`."),
    ] = None,
    picture: Annotated[
        Path | None,
        typer.Option("--picture", "--plot", metavar="FILE.png", help="Draw the course and track."),
    ] = None,
    log_dir: options.LogDir = None,
    log_budget: options.LogBudget = options.USUAL_BUDGET,
    log_raw: options.LogRaw = None,
    resume: options.Resume = None,
    as_json: options.Json = False,
) -> None:
    """Sail one simulated run, and show the referee's score."""
    level = options.sensor_level(sensors)
    options.check_picture(picture)
    for output in (track, motion_log, picture):
        options.check_output(output, [course, mission, Path(boat) if boat else None])

    from pilothouse.cli import display, exports
    from pilothouse.runtime.choices import Choices
    from pilothouse.runtime.launch import open_run, simulated

    choices = Choices(
        course,
        models or (),
        mission,
        boat,
        seed,
        fault or (),
        options.split_names(tasks),
        level,
        true_boat,
        competition=competition,
        conditions=options.conditions_named(conditions),
        log=options.log_options(log_budget, log_raw),
    )
    readings = io.StringIO() if motion_log else None
    with open_run(choices, log_dir, resume, options.warn, readings) as opened:
        from pilothouse.runtime.signals import finishing_on_signals

        simulation = simulated(opened)
        with finishing_on_signals(simulation), display.progress(simulation):
            result = simulation.sail()
    if as_json:
        print(json.dumps(result))
    else:
        display.show_result(result)
    if track:
        exports.save_track(track, simulation)
    if motion_log and readings:
        with exports.saving(motion_log):
            motion_log.write_text(readings.getvalue(), encoding="utf-8", newline="")
    if picture:
        exports.save_picture(
            picture, simulation, course.stem if course else f"seed {result['seed']}"
        )
