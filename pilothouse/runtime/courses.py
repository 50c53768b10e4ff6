"""Gives a run its course: read from a file, imported from a Gazebo world, or generated."""

from collections.abc import Callable
from dataclasses import replace

import shapely

from pilothouse.runtime.choices import Choices
from pilothouse.runtime.mission.areas import load_area, with_area
from pilothouse.runtime.mission.loader import tasks_listed
from pilothouse.runtime.mission.mission_file import MissionFile
from pilothouse.runtime.plugins.library import Library
from pilothouse.sim.conditions import VENUE, course_with, errors_of
from pilothouse.sim.course import Course, parse_course
from pilothouse.sim.gazebo.importer import import_world
from pilothouse.sim.generator.venue import generate_course
from pilothouse.world.errors import InputError
from pilothouse.world.schema import validate, validate_file
from pilothouse.world.textfile import read_text
from pilothouse.world.yamlfile import Document, parse_yaml


def load_course(
    choices: Choices,
    hull_length: float,
    mission: Document | None,
    library: Library,
    warn: Callable[[str], None],
) -> tuple[Course, Document]:
    """With the document that its mistakes point into."""
    course, source = _as_given(choices, hull_length, mission, library, warn)
    return course_with(errors_of(choices.conditions), course), source


def _as_given(
    choices: Choices,
    hull_length: float,
    mission: Document | None,
    library: Library,
    warn: Callable[[str], None],
) -> tuple[Course, Document]:
    path, competition = choices.course, library.competition(choices.competition)
    if path is None:
        tasks = _tasks_to_lay_out(choices, tasks_listed(mission), library)
        real = VENUE in errors_of(choices.conditions)
        course = generate_course(
            choices.seed, hull_length, tasks, competition, library, real_venue=real
        )
        return course, Document(f"course of seed {choices.seed}", None, {})
    if choices.tasks:
        raise InputError("--tasks is for generated courses; this one names its own", path)
    text = read_text(path)
    if text.lstrip().startswith("<"):
        course = import_world(path, choices.models, library.gazebo_tasks, library, warn)
        return course, Document(path, None, {})
    document = parse_yaml(text, path)
    if choices.competition and isinstance(document.value, dict):
        penalty = {"contact_penalty": competition.contact_penalty}
        document = replace(document, value=penalty | document.value)
    return parse_course(document, library), document


def open_water(mission: Document | None, library: Library) -> tuple[Course, Document]:
    """A real boat's water, of which nothing is known but what its mission says."""
    if mission is None:
        raise InputError("a real boat needs a --mission that says where it is, or a COURSE")
    document = with_area(mission, load_area(mission), None, library.tasks)
    file = validate_file(MissionFile, document, "mission")
    for name in ("origin", "fence", "time_limit"):
        if getattr(file, name) is None:
            raise document.error(f"with no course to go by, a real boat's mission needs '{name}'")
    north, east = shapely.Polygon(file.fence).representative_point().coords[0]
    fields = file.model_dump(include={"origin", "fence", "time_limit"})
    course = validate(Course, document, fields | {"start": {"north": north, "east": east}})
    return course, Document(mission.file, None, {})


def _tasks_to_lay_out(choices: Choices, listed: dict[str, str], library: Library) -> dict[str, str]:
    """The task for each name. A task that the mission uses twice is laid out twice."""
    usual = [each.lower() for each in library.competition(choices.competition).tasks]
    laid = {name: task for name, task in listed.items() if task in library.layouts}
    own = any(library.is_own(library.layouts[task]) for task in laid.values())
    wanted = choices.tasks or usual
    if not (choices.tasks or choices.competition) and (own or len(set(laid.values())) < len(laid)):
        # On the usual course, a team's own task would find nothing to do. The usual order is kept,
        # so that the same tasks give the same course.
        wanted = [*(task for task in usual if task in laid.values()), *laid]
    tasks: dict[str, str] = {}
    for word in wanted:
        tasks |= {k: task for k, task in listed.items() if word in (k, task)} or {word: word}
    return tasks
