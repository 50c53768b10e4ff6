"""What the user asked of a run, before any file is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from pilothouse.world.errors import InputError, suggest

_CONFIGS = Path(__file__).parents[1] / "configs"


class LogOptions(NamedTuple):
    megabytes: float = 4000.0
    # Left out, raw sensors are kept on a real boat and not in a simulation.
    raw: bool | None = None


@dataclass(frozen=True)
class Choices:
    course: Path | None = None
    models: Sequence[Path] = ()
    mission: Path | None = None
    boat: str | None = None
    seed: int = 0
    faults: Sequence[str] = ()
    tasks: Sequence[str] = ()
    # Left out, "objects", or what a resumed run had.
    sensors: str | None = None
    # The simulated boat, where it is to differ from what the autonomy is told of it.
    true_boat: str | None = None
    # Whether a boat file with devices means the real boat, and whether the course is laid round it.
    may_be_real: bool = False
    virtual: bool = False
    competition: str | None = None
    log: LogOptions = field(default_factory=LogOptions)
    # Left out, "clean", or what a resumed run had.
    conditions: str | None = None


def with_shipped_files(choices: Choices) -> Choices:
    course, mission = _find("course", choices.course), _find("mission", choices.mission)
    return replace(choices, course=course, mission=mission)


def _find(what: str, path: Path | None) -> Path | None:
    """A bare name means a shipped file, unless the user has a file of that name."""
    if path is None or path.is_file() or str(path) != path.stem:
        return path
    shipped = {each.stem: each for each in sorted((_CONFIGS / f"{what}s").glob("*.yaml"))}
    if path.stem.lower() not in shipped:
        cause = f"no such {what} file or shipped {what}{suggest(path.stem, shipped)}"
        raise InputError(cause, path)
    return shipped[path.stem.lower()]
