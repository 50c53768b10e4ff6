"""`pilothouse init`: a starter project, or a copy of a shipped task to edit."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from pilothouse.cli.exports import saving
from pilothouse.world.errors import InputError

_STARTER = Path(__file__).parents[1] / "configs" / "starter"
_PACKAGE, _MISSION = "team", Path("mission.yaml")


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path(),
    shipped: Annotated[
        str | None,
        typer.Option("--from", metavar="TASK", help="Copy this shipped task, to be edited."),
    ] = None,
) -> None:
    """Write a starter project: a skill, a task with its scoring and layout, and their tests.

    With --from, copy a shipped task instead, into a new project or one that is already there.
    """
    files, steps = _copy(shipped.strip().lower(), folder) if shipped is not None else _starter()
    for path in (folder / each for each in files):
        if path.exists():
            raise InputError("is already there; nothing was written, so choose a new folder", path)
    for name, text in files.items():
        with saving(folder / name):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
    enter = [] if folder == Path() else [f"cd {shlex.quote(str(folder))}"]
    print("\nNext:", *enter, *steps, sep="\n  ")


def _starter() -> tuple[dict[Path, str], list[str]]:
    files = {
        source.relative_to(_STARTER): source.read_text(encoding="utf-8")
        for source in sorted(_STARTER.rglob("*"))
        if source.is_file() and "__pycache__" not in source.parts
    }
    options = f"--mission {_MISSION} --conditions field"
    batch = f"pilothouse batch {options} --tasks inspect_totem --seeds 0:4"
    run = f"pilothouse run course.yaml {options}"
    return files, ["pip install pytest", "pytest", run, batch]


def _copy(task: str, folder: Path) -> tuple[dict[Path, str], list[str]]:
    from pilothouse.runtime.plugins.library import load_library
    from pilothouse.tools.task_copy import copy_of

    library = load_library()
    files = copy_of(task, library, _PACKAGE)
    files[Path(_PACKAGE, "__init__.py")] = _starter()[0][Path(_PACKAGE, "__init__.py")]
    # What an earlier copy has brought is shared, and may have been edited.
    files = {
        k: text for k, text in sorted(files.items()) if task in k.parts or not (folder / k).exists()
    }
    mission = _MISSION if not (folder / _MISSION).exists() else Path(f"{task}.yaml")
    files[mission] = f"format: 1\nplugins: [{_PACKAGE}]\ntasks: [{task}]\n"
    sail = "batch --seeds 0:4" if task in library.layouts else "run COURSE"
    steps = [f"pilothouse tree check {mission}", f"pilothouse {sail} --mission {mission}"]
    if mission != _MISSION:
        steps.append(f"# Any mission with 'plugins: [{_PACKAGE}]' now uses the copy of {task}.")
    return files, steps
