"""Options that several commands share."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from pilothouse.world.errors import InputError

Course = Annotated[
    Path | None,
    typer.Argument(metavar="[COURSE]", help="Our YAML or a VRX world. Left out, one is generated."),
]
Models = Annotated[
    list[Path] | None, typer.Option("--models", metavar="DIR", help="A folder of VRX models.")
]
Mission = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Left out, every task that the course names.")
]
Boat = Annotated[
    str | None, typer.Option(metavar="NAME|FILE", help="A shipped boat, or your file.")
]
Seed = Annotated[int, typer.Option(help="Fixes the weather, the sensors and a generated course.")]
Faults = Annotated[
    list[str] | None,
    typer.Option(
        "--fault", metavar="NAME@SECONDS", help="Such as gps@60, or gps@60:90. Repeatable."
    ),
]
Tasks = Annotated[
    str, typer.Option(metavar="A,B", help="The tasks to lay out on a generated course.")
]
Sensors = Annotated[
    str | None,
    typer.Option(
        metavar="objects|raw", help="Simulate detections, or returns, waveforms and pixels."
    ),
]
LogDir = Annotated[Path | None, typer.Option(metavar="DIR", help="Keep a journal here.")]
Resume = Annotated[Path | None, typer.Option(metavar="DIR", help="Carry on from this journal.")]
Speed = Annotated[float, typer.Option(help="Times real time.")]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON.")]


def split_names(names: str) -> list[str]:
    return names.lower().replace(",", " ").replace(";", " ").split()


def sensor_level(typed: str | None) -> str | None:
    if typed is not None and typed.lower() not in ("objects", "raw"):
        raise InputError(f"--sensors {typed} is not a level of sensing; choose objects or raw")
    return typed and typed.lower()


def check_speed(speed: float) -> None:
    if not 0.1 <= speed <= 1000:
        raise InputError(f"--speed {speed:g} is not from 0.1 to 1000")


def check_output(path: Path | None, inputs: list[Path | None]) -> None:
    """Finds out before a long run, not after it, that a result could not be saved."""
    if path is None:
        return
    if any(each and each.resolve() == path.resolve() for each in inputs):
        raise InputError("is one of the inputs, and would be overwritten", path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        existed = path.exists()
        path.open("ab").close()
        if not existed:
            path.unlink()
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", path) from None


def check_picture(path: Path | None) -> None:
    if path and path.suffix.lower() not in (".png", ".svg", ".pdf", ".jpg"):
        raise InputError("a picture's name must end in .png, .svg, .pdf or .jpg", path)


def warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)
