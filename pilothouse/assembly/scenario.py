"""Everything that a simulated run is made from, read and checked before anything moves."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import shapely

from pilothouse.assembly.missions import build_mission
from pilothouse.executive.mission import Mission
from pilothouse.sim.course import Course, parse_course
from pilothouse.sim.faults import Fault, parse_fault
from pilothouse.sim.generator.layout import DEFAULT_TASKS, generate_course
from pilothouse.sim.referee.rules import OPENING_TASK
from pilothouse.sim.start import check_start
from pilothouse.world.errors import InputError, suggest
from pilothouse.world.schema import validate_file
from pilothouse.world.textfile import read_text
from pilothouse.world.vessel import DEFAULT_BOAT, Boat, load_boat
from pilothouse.world.yamlfile import Document, parse_yaml

_CONFIGS = Path(__file__).parents[1] / "configs"


@dataclass(frozen=True)
class Choices:
    """What the user asked for on the command line."""

    course: Path | None = None
    models: Sequence[Path] = ()
    mission: Path | None = None
    boat: str | None = None
    seed: int = 0
    faults: Sequence[str] = ()
    tasks: Sequence[str] = ()
    # Left out, "objects", or what a resumed run had.
    sensors: str | None = None


@dataclass(frozen=True)
class Scenario:
    course: Course
    boat: Boat
    mission: Mission
    seed: int = 0
    faults: Sequence[Fault] = ()
    # The mission file's place and text, and the faults as typed, for the journal.
    written: dict[str, Any] = field(default_factory=dict)
    # The run is resumed with another mission file than its journal holds.
    mission_changed: bool = False
    raw: bool = False

    def header(self) -> dict[str, Any]:
        boat = self.boat.model_dump(mode="json")
        header = {"course": self.course.to_yaml(), "boat": boat, "seed": self.seed}
        return header | {"sensors": "raw" if self.raw else "objects"} | self.written


def load_scenario(choices: Choices, warn: Callable[[str], None] = print) -> Scenario:
    choices = _with_shipped_files(choices)
    boat = load_boat(choices.boat or DEFAULT_BOAT)
    course, source = _load_course(choices, boat, warn)
    check_start(course, boat.hull, source)
    text = read_text(choices.mission) if choices.mission else None
    scenario = _assemble(course, source, boat, choices, text)
    for doubt in _doubts(scenario):
        warn(f"{choices.mission}: {doubt}")
    return scenario


def scenario_from_journal(
    header: dict[str, Any], file: Path, choices: Choices, warn: Callable[[str], None]
) -> Scenario:
    """The journal's own scenario. Anything may be changed but the course and the seed."""
    choices = _with_shipped_files(choices)
    try:
        source = parse_yaml(header["course"], file)
        course = parse_course(source)
        boat = validate_file(Boat, Document(file, header["boat"], {}), "boat")
        text, path = header["mission_text"], header["mission_file"] and Path(header["mission_file"])
        faults, seed = choices.faults or header["faults"], header["seed"]
    except (KeyError, TypeError):
        raise InputError("is not the journal of a simulated run", file, 1) from None
    boat = load_boat(choices.boat) if choices.boat else boat
    if choices.course and _load_course(choices, boat, warn)[0].to_yaml() != header["course"]:
        raise InputError(f"is the journal of another course than {choices.course}", file, 1)
    if choices.mission:
        text, path = read_text(choices.mission), choices.mission
    sensors = choices.sensors or header.get("sensors")
    resumed = replace(choices, mission=path, faults=faults, seed=seed, sensors=sensors)
    scenario = _assemble(course, source, boat, resumed, text)
    return replace(scenario, mission_changed=text != header["mission_text"])


def _with_shipped_files(choices: Choices) -> Choices:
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


def _load_course(
    choices: Choices, boat: Boat, warn: Callable[[str], None]
) -> tuple[Course, Document]:
    path = choices.course
    if path is None:
        course = generate_course(choices.seed, boat.hull.length, choices.tasks or DEFAULT_TASKS)
        return course, Document(f"course of seed {choices.seed}", None, {})
    if choices.tasks:
        raise InputError("--tasks is for generated courses; this one names its own", path)
    text = read_text(path)
    if text.lstrip().startswith("<"):
        from pilothouse.sim.vrx.importer import import_world

        return import_world(path, choices.models, warn), Document(path, None, {})
    document = parse_yaml(text, path)
    return parse_course(document), document


def _assemble(
    course: Course, source: Document, boat: Boat, choices: Choices, mission_text: str | None
) -> Scenario:
    # The briefing's tasks line up with the course's, so its mistakes point into the course file.
    briefing = replace(source, value=course.briefing())
    path = choices.mission
    document = parse_yaml(mission_text, path) if path and mission_text is not None else None
    written = {
        "mission_file": path and str(path.resolve()),
        "mission_text": mission_text,
        "faults": list(choices.faults),
    }
    faults = [parse_fault(text, boat) for text in choices.faults]
    mission, raw = _mission(briefing, document), choices.sensors == "raw"
    if raw:
        _check_models(boat)
    return Scenario(course, boat, mission, choices.seed, faults, written, raw=raw)


def _check_models(boat: Boat) -> None:
    """A fault in one is found now, and not once in each run of a batch."""
    from pilothouse.perception.lidar.classifier import load_classifier
    from pilothouse.perception.vision.color_table import load_table
    from pilothouse.perception.vision.networks import Networks

    if boat.sensors.lidar.classifier:
        load_classifier(boat)
    if boat.sensors.vision.networks:
        Networks(boat.sensors.vision.networks).load_all()
    load_table(boat.sensors.vision.color_table)


def _mission(briefing: Document, document: Document | None) -> Mission:
    try:
        return build_mission(briefing, document)
    except InputError as error:
        # A task's settings are merged from both files, so the mistake may be the course's.
        try:
            build_mission(briefing)
        except InputError as courses:
            if courses.cause == error.cause:
                raise courses from None
        raise


def _doubts(scenario: Scenario) -> Iterator[str]:
    """What a mission may say, but seldom means."""
    area, start = scenario.mission.area, scenario.course.start.pose.point
    if not area.inside_fence(start):
        yield "the boat starts outside the mission's fence, whose corners are [north, east]"
    if not shapely.Polygon(scenario.course.fence).buffer(0.01).covers(area.polygon):
        yield "the mission's fence reaches outside the course's, which the referee enforces"
    for zone in area.zones:
        if zone.contains(start):
            yield f"the boat starts inside the keep-out zone '{zone.name}'"
    course, named = scenario.course, [each.name for each in scenario.mission.assignments]
    barred = course.gates_first and any(spec.task == OPENING_TASK for spec in course.tasks)
    if barred and OPENING_TASK not in named and any(spec.task in named for spec in course.tasks):
        yield f"nothing scores without {OPENING_TASK}, unless the course has 'gates_first: false'"
    for hint in scenario.mission.hints:
        if not area.inside_fence(hint):
            yield f"the hint {hint} is outside the fence"
