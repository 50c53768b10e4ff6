"""`pilothouse course`: write a course file, and draw it."""

from pathlib import Path
from typing import Annotated

import typer

from pilothouse.cli import options


def course(
    source: options.Course = None,
    models: options.Models = None,
    mission: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For its plugins and tasks.")
    ] = None,
    boat: options.Boat = None,
    seed: options.Seed = 0,
    tasks: options.Tasks = "",
    competition: options.Competition = None,
    conditions: options.Conditions = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.yaml", help="Write it here.")
    ] = None,
    picture: Annotated[Path | None, typer.Option(metavar="FILE.png", help="Draw it.")] = None,
) -> None:
    """Generate, import or check a course, and print it as our YAML."""
    options.check_picture(picture)
    for path in (output, picture):
        options.check_output(path, [source, mission])

    from pilothouse.cli.exports import saving
    from pilothouse.runtime.choices import Choices
    from pilothouse.runtime.scenario import load_scenario

    choices = Choices(
        source,
        models or (),
        mission,
        boat,
        seed,
        tasks=options.split_names(tasks),
        competition=competition,
        conditions=options.conditions_named(conditions),
    )
    scenario = load_scenario(choices, options.warn)
    if output:
        with saving(output):
            output.write_text(scenario.course.to_yaml(), encoding="utf-8")
    else:
        print(scenario.course.to_yaml(), end="")
    if picture:
        from pilothouse.sim.picture import draw_course

        with saving(picture):
            title = source.stem if source else f"seed {seed}"
            draw_course(picture, scenario.course, title, scenario.boat.hull)
