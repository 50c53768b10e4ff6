"""`pilothouse init`: a starter project with a skill, a ready check, a task and their tests."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from pilothouse.cli.exports import saving
from pilothouse.world.errors import InputError

_STARTER = Path(__file__).parents[1] / "configs" / "starter"


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path(),
) -> None:
    """Write a starter project: a skill, a ready check, a task, a mission and their tests."""
    files = {
        folder / source.relative_to(_STARTER): source
        for source in sorted(_STARTER.rglob("*"))
        if source.is_file() and "__pycache__" not in source.parts
    }
    for path in files:
        if path.exists():
            raise InputError("is already there; nothing was written, so choose a new folder", path)
    for path, source in files.items():
        with saving(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(source.read_bytes())
    enter = "" if folder == Path() else f"  cd {shlex.quote(str(folder))}\n"
    tests = "  pip install pytest\n  pytest\n"
    print(f"\nNext:\n{enter}{tests}  pilothouse run course.yaml --mission mission.yaml")
