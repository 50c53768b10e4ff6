"""Builds a mission from the team's file, on top of what the judges have said."""

from collections.abc import Sequence
from pathlib import Path

from pilothouse.assembly.assignments import Source, assign, check_links
from pilothouse.assembly.library import load_library
from pilothouse.assembly.mission_file import MissionFile, TaskEntry
from pilothouse.executive.mission import Assignment, Mission
from pilothouse.world.area import Area
from pilothouse.world.errors import InputError
from pilothouse.world.geometry import Point
from pilothouse.world.schema import validate, validate_file
from pilothouse.world.yamlfile import Document


def check_mission(document: Document, plugins: Sequence[str] = ()) -> tuple[Assignment, ...]:
    """All that can be checked without a course."""
    file = validate_file(MissionFile, document, "mission")
    sources = [Source(entry, document, index) for index, entry in enumerate(file.tasks or ())]
    return _assign_all(sources, file, document, plugins)


def build_mission(briefing: Document, document: Document | None = None) -> Mission:
    """Whatever the team's file leaves out comes from the briefing."""
    told = validate(MissionFile, briefing, briefing.value)
    file = validate_file(MissionFile, document, "mission") if document else told
    document = document or briefing
    if file.origin and file.origin.model_dump() != briefing.value["origin"]:
        cause = "the origin differs from the course's, so no position would agree; leave it out"
        raise document.error(cause, "origin")
    briefed = {
        entry.task: Source(entry, briefing, index) for index, entry in enumerate(told.tasks or ())
    }
    sources = list(briefed.values())
    if file.tasks is not None:
        names = [entry.task for entry in file.tasks]
        sources = [
            Source(_merge(entry, briefed.get(entry.task), names), document, index)
            for index, entry in enumerate(file.tasks)
        ]
    fence = tuple(map(Point._make, file.fence or told.fence or ()))
    return Mission(
        area=Area(fence, tuple(keep_out.zone for keep_out in file.keep_out)),
        time_limit=min(filter(None, (file.time_limit, told.time_limit))),
        assignments=_assign_all(sources, file, document),
        hints=tuple(map(Point._make, file.hints)),
        facts={name: value for name, value in file.facts.items() if value is not None},
        scheduler=file.scheduler,
        safety=file.safety,
    )


def _merge(entry: TaskEntry, briefed: Source | None, names: list[str]) -> TaskEntry:
    if briefed is None:
        return entry
    told = briefed.entry
    after = tuple(name for name in told.after or () if name in names)
    return entry.model_copy(
        update={
            "settings": told.settings | entry.settings,
            "points": told.points if entry.points is None else entry.points,
            "after": after if entry.after is None else entry.after,
        }
    )


def _assign_all(
    sources: Sequence[Source], file: MissionFile, document: Document, plugins: Sequence[str] = ()
) -> tuple[Assignment, ...]:
    folder = Path(document.file).parent
    own = [str(folder / each) if (folder / each).exists() else each for each in file.plugins]
    try:
        library = load_library([*plugins, *own])
    except InputError as error:
        raise (error if error.file else document.error(error.cause, "plugins")) from None
    assignments = tuple(assign(source, library) for source in sources)
    check_links(sources, assignments, list(file.facts), document)
    return assignments
