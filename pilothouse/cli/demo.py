"""`pilothouse demo`: a generated course, under way in the console."""

import sys
import threading
import webbrowser
from typing import Annotated

import typer

from pilothouse.cli import options
from pilothouse.world.errors import InputError

_USUAL_PORT = 8000


def demo(
    seed: options.Seed = 1,
    mission: options.Mission = None,
    boat: options.Boat = None,
    tasks: options.Tasks = "",
    competition: options.Competition = None,
    conditions: options.Conditions = "field",
    speed: options.Speed = 8.0,
    port: Annotated[int | None, typer.Option(help="Left out, 8000 or any that is free.")] = None,
    browser: Annotated[bool, typer.Option(help="Open the console in a browser.")] = True,
) -> None:
    """Start a mission on a generated course, and show it in the console.

    It serves until Ctrl-C. With no terminal, it ends when the mission does.
    """
    options.check_speed(speed)

    from pilothouse.cli import hosting
    from pilothouse.executive.commands import Start
    from pilothouse.runtime.choices import Choices
    from pilothouse.station.listener import claim

    try:
        listener = claim("127.0.0.1", _USUAL_PORT if port is None else port, None)
    except InputError:
        if port is not None:
            raise
        listener = claim("127.0.0.1", 0, None)
    choices = Choices(
        mission=mission,
        boat=boat,
        seed=seed,
        tasks=options.split_names(tasks),
        competition=competition,
        conditions=options.conditions_named(conditions),
    )
    attended = sys.stdin.isatty()
    with hosting.hosted(choices, listener, speed) as served:
        simulation, station = served.live.run, served.station

        def end_with_the_mission(_: bool) -> None:
            station.should_exit |= (
                simulation.executive.autonomy.finished or simulation.executive.time_left <= 0
            )

        if not attended:
            served.live.watchers.append(end_with_the_mission)
        elif browser:
            # A browser in the terminal would not return until it was closed.
            threading.Thread(target=webbrowser.open, args=(listener.url(),), daemon=True).start()
        served.live.submit(Start())
        result = served.until_stopped()
    hosting.show(result, as_json=False)
