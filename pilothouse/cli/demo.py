"""`pilothouse demo`: a generated course, sailed and drawn."""

from pathlib import Path
from typing import Annotated

import typer

from pilothouse.cli import options
from pilothouse.cli.run import run


def demo(
    seed: options.Seed = 1,
    boat: options.Boat = None,
    picture: Annotated[
        Path, typer.Option(metavar="FILE.png", help="Where to draw the run.")
    ] = Path("pilothouse-demo.png"),
) -> None:
    """Find and do the nine tasks of a generated course."""
    run(seed=seed, boat=boat, picture=picture)
