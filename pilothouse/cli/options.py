"""Options that several commands share."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilothouse.world.errors import InputError, suggest

if TYPE_CHECKING:
    from pilothouse.runtime.choices import LogOptions
    from pilothouse.world.vessel import Boat as BoatModel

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
Seed = Annotated[
    int,
    typer.Option(help="Random seed. The same seed gives the same course, wind and sensor noise."),
]
Faults = Annotated[
    list[str] | None,
    typer.Option(
        "--fault", metavar="NAME@SECONDS", help="Such as gps@60, or gps@60:90. Repeatable."
    ),
]
Tasks = Annotated[
    str, typer.Option(metavar="A,B", help="The tasks to lay out on a generated course.")
]
Competition = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Its tasks, venue, penalties and boat. Left out, robotx_2018."
    ),
]
Conditions = Annotated[
    str | None,
    typer.Option(
        metavar="clean|field",
        help="field adds cheap sensors, wrong labels, waves and look-alikes to the simulation.",
    ),
]
Sensors = Annotated[
    str | None,
    typer.Option(
        metavar="objects|raw", help="Simulate detections, or returns, waveforms and pixels."
    ),
]
LogDir = Annotated[Path | None, typer.Option(metavar="DIR", help="Keep a journal and a log here.")]
USUAL_BUDGET = 4000.0
LogBudget = Annotated[float, typer.Option(metavar="MB", help="The most that a run's log may take.")]
LogRaw = Annotated[
    bool | None,
    typer.Option(
        "--log-raw/--no-log-raw", help="Log sweeps, frames and sound. A real boat does by default."
    ),
]
TrueBoat = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|FILE", help="Simulate this boat, while the autonomy believes in --boat."
    ),
]
Virtual = Annotated[
    bool, typer.Option("--virtual", help="Lay the course's objects round a real boat.")
]
Resume = Annotated[Path | None, typer.Option(metavar="DIR", help="Carry on from this journal.")]
Speed = Annotated[float, typer.Option(help="Times real time.")]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON.")]


def split_names(names: str) -> list[str]:
    return names.lower().replace(",", " ").replace(";", " ").split()


def sensor_level(typed: str | None) -> str | None:
    if typed is not None and typed.lower() not in ("objects", "raw"):
        raise InputError(f"--sensors {typed} is not a level of sensing; choose objects or raw")
    return typed and typed.lower()


def conditions_named(typed: str | None) -> str | None:
    if typed is not None and typed.lower() not in ("clean", "field"):
        raise InputError(f"--conditions {typed} is not known; choose clean or field")
    return typed and typed.lower()


def log_options(megabytes: float, raw: bool | None) -> "LogOptions":
    from pilothouse.runtime.choices import LogOptions

    if not 1 <= megabytes <= 1e7:
        raise InputError(f"--log-budget {megabytes:g} is not from 1 to 10,000,000 MB")
    return LogOptions(megabytes, raw)


def service_name(typed: str, boat: "BoatModel") -> str:
    names = {each.service for each in boat.devices if each.service}
    if typed.lower() not in names:
        raise InputError(f"the boat has no {typed} service{suggest(typed, sorted(names))}")
    return typed.lower()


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
