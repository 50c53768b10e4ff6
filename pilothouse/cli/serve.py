"""`pilothouse serve`: the API and the console, on a boat that waits to be started."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from pilothouse.cli import options


def serve(
    course: options.Course = None,
    models: options.Models = None,
    mission: options.Mission = None,
    boat: options.Boat = None,
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Simulate a boat whose file has devices.")
    ] = False,
    virtual: options.Virtual = False,
    true_boat: options.TrueBoat = None,
    seed: options.Seed = 0,
    tasks: options.Tasks = "",
    competition: options.Competition = None,
    conditions: options.Conditions = None,
    sensors: options.Sensors = None,
    fault: options.Faults = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but loopback needs --token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(help="0 takes any that is free.")] = 8000,
    speed: options.Speed = 1.0,
    token: Annotated[
        str | None, typer.Option(envvar="PILOTHOUSE_TOKEN", help="A secret that clients must give.")
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Another name to answer to. Repeatable."),
    ] = None,
    track: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Save the track on exit.")
    ] = None,
    motion_log: Annotated[
        Path | None,
        typer.Option(metavar="FILE.csv", help="Save thrust and sensor readings, for `fit`."),
    ] = None,
    log_dir: options.LogDir = None,
    log_budget: options.LogBudget = options.USUAL_BUDGET,
    log_raw: options.LogRaw = None,
    resume: options.Resume = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result on exit.")] = False,
) -> None:
    """Serve the API and the console until Ctrl-C. A boat file with devices runs the real boat."""
    level = options.sensor_level(sensors)
    options.check_speed(speed)
    for output in (track, motion_log):
        options.check_output(output, [course, mission, Path(boat) if boat else None])

    from pilothouse.cli import exports, hosting
    from pilothouse.runtime.choices import Choices
    from pilothouse.station.listener import claim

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
        not simulate,
        virtual,
        competition,
        options.log_options(log_budget, log_raw),
        conditions=options.conditions_named(conditions),
    )
    listener = claim(host, port, token, allow_host or ())
    # Written as it goes, as hours on the water must survive a crash.
    readings = (
        motion_log.open("w", buffering=1, encoding="utf-8", newline="")
        if motion_log
        else nullcontext()
    )
    with (
        readings as file,
        hosting.hosted(choices, listener, speed, log_dir, resume, file) as served,
    ):
        result = served.until_stopped()
    if track:
        exports.save_track(track, served.live.run)
    hosting.show(result, as_json)
