"""Everything that a run is made from, read and checked before anything moves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pilothouse.executive.mission import Mission
from pilothouse.formats.areas.features import Feature
from pilothouse.runtime.choices import Choices, with_shipped_files
from pilothouse.runtime.courses import load_course, open_water
from pilothouse.runtime.mission.areas import load_area
from pilothouse.runtime.mission.loader import build_mission, library_for
from pilothouse.runtime.mission.mission_warnings import mission_warnings
from pilothouse.runtime.plugins.boats import boat_plugins, resolved
from pilothouse.runtime.plugins.library import Library
from pilothouse.sim.conditions import boat_with, errors_of
from pilothouse.sim.course import Course, parse_course
from pilothouse.sim.faults import Fault, parse_fault
from pilothouse.sim.start import check_start
from pilothouse.world.boat_file import find_boat, load_boat
from pilothouse.world.errors import InputError
from pilothouse.world.schema import FieldError, validate, validate_file
from pilothouse.world.secrets import HIDDEN, hidden, secrets_in
from pilothouse.world.textfile import read_text
from pilothouse.world.vessel import Boat
from pilothouse.world.wiring.rules import check_wiring
from pilothouse.world.yamlfile import Document, parse_yaml, read_yaml


@dataclass(frozen=True)
class Scenario:
    course: Course
    boat: Boat
    mission: Mission
    library: Library
    seed: int = 0
    faults: Sequence[Fault] = ()
    # The mission file's place and text, and the options as typed, for the journal.
    written: dict[str, Any] = field(default_factory=dict)
    # The run is resumed with another mission file than its journal holds.
    mission_changed: bool = False
    raw: bool = False
    real: bool = False
    virtual: bool = False
    # As its file has it, before the conditions are added.
    true_boat: Boat | None = None
    area: Sequence[Feature] = ()
    boat_file: Path | None = None

    @property
    def simulated_boat(self) -> Boat:
        errors = errors_of(self.written.get("conditions"))
        return boat_with(errors, self.true_boat or self.boat, self.seed)

    def header(self) -> dict[str, Any]:
        """It holds no secret. A real boat that has one is resumed from its `boat_file`."""
        boat = self.boat.model_dump(mode="json")
        header = {"course": self.course.to_yaml(), "boat": hidden(boat), "seed": self.seed}
        # pydantic's SecretStr is already stars.
        if self.boat_file and (any(secrets_in(boat)) or HIDDEN in str(boat)):
            header["boat_file"] = str(self.boat_file)
        header |= {"sensors": "raw" if self.raw else "objects", "area": self.area}
        header |= (
            {"true_boat": hidden(self.true_boat.model_dump(mode="json"))} if self.true_boat else {}
        )
        return header | {"real": self.real, "virtual": self.virtual} | self.written


def load_scenario(choices: Choices, warn: Callable[[str], None] = print) -> Scenario:
    choices = with_shipped_files(choices)
    text = read_text(choices.mission) if choices.mission else None
    document = _parse_mission(text, choices.mission)
    library = _library(document, boat_plugins(choices.boat, choices.true_boat))
    name = choices.boat or library.competition(choices.competition).boat
    if not choices.boat and (plugins := boat_plugins(name)):
        library = _library(document, [*plugins, *library.plugins])
    boat = load_boat(name, library.devices)
    if real := _is_real(choices, boat):
        check_real_boat(boat, name)
    if real and not choices.course:
        course, source = open_water(document, library)
    else:
        course, source = load_course(choices, boat.hull.length, document, library, warn)
        check_start(course, boat.hull, source)
    scenario = _assemble(course, source, boat, library, choices, text, (), warn)
    scenario = replace(
        scenario, real=real, virtual=choices.virtual, boat_file=find_boat(name).resolve()
    )
    for warning in mission_warnings(course, scenario.mission, real=real):
        warn(f"{choices.mission}: {warning}")
    return scenario


def scenario_from_journal(
    header: dict[str, Any], file: Path, choices: Choices, warn: Callable[[str], None]
) -> Scenario:
    """The journal's own scenario. Anything may be changed but the course, conditions and seed."""
    choices = with_shipped_files(choices)
    try:
        source = parse_yaml(header["course"], file)
        text, path = header["mission_text"], header["mission_file"] and Path(header["mission_file"])
        faults, seed = choices.faults or header["faults"], header["seed"]
        area = [Feature(kind, tuple(map(tuple, at)), *rest) for kind, at, *rest in header["area"]]
        if choices.mission:
            text, path, area = read_text(choices.mission), choices.mission, []
        document = _parse_mission(text, path)
        kept = [
            each for each in (not choices.boat and header["boat"], header.get("true_boat")) if each
        ]
        plugins = [name for each in kept for name in each.get("plugins", ())]
        library = _library(document, [*plugins, *boat_plugins(choices.boat, choices.true_boat)])
        course, parts = parse_course(source, library), library.devices
        boat = (
            load_boat(choices.boat, parts)
            if choices.boat
            else validate_file(Boat, Document(file, header["boat"], {}), "boat", context=parts)
        )
        true_fields = header.get("true_boat")
        true_boat = true_fields and validate(Boat, source, true_fields, context=parts)
        tasks, conditions = list(header.get("tasks", ())), str(header.get("conditions", "clean"))
    except (KeyError, TypeError, ValueError, AttributeError):
        raise InputError("is not the journal of a run", file, 1) from None
    if choices.boat and choices.may_be_real and header.get("real") and boat.devices:
        check_real_boat(boat, choices.boat)
    if choices.conditions not in (None, conditions):
        raise InputError(f"is the journal of a run with --conditions {conditions}", file, 1)
    choices = replace(choices, conditions=conditions)
    if choices.course:
        named, _ = load_course(choices, boat.hull.length, document, library, warn)
        if named.to_yaml() not in (header["course"], course.to_yaml()):
            raise InputError(f"is the journal of another course than {choices.course}", file, 1)
    sensors = choices.sensors or header.get("sensors")
    resumed = replace(choices, mission=path, faults=faults, seed=seed, sensors=sensors, tasks=tasks)
    scenario = _assemble(course, source, boat, library, resumed, text, area, warn)
    return replace(
        scenario,
        mission_changed=text != header["mission_text"],
        true_boat=scenario.true_boat or true_boat,
        real=bool(header.get("real")),
        virtual=bool(header.get("virtual")),
    )


def check_real_boat(boat: Boat, name_or_path: str) -> None:
    try:
        check_wiring(boat, real=True)
    except FieldError as error:
        cause = f"{error}, so this boat can only be simulated, as by `run` or `serve --simulate`"
        raise read_yaml(find_boat(name_or_path)).error(cause, *error.path) from None


def _library(mission: Document | None, plugins: Sequence[str]) -> Library:
    library = library_for(mission, plugins)
    library.plugins = resolved(library.plugins)
    return library


def _parse_mission(text: str | None, path: Path | None) -> Document | None:
    return parse_yaml(text, path) if path and text is not None else None


def _is_real(choices: Choices, boat: Boat) -> bool:
    if not (real := choices.may_be_real and bool(boat.devices)):
        if choices.virtual:
            raise InputError("--virtual is for a real boat, whose file has 'devices'")
        return False
    simulated = {
        "--fault": choices.faults,
        "--sensors": choices.sensors,
        "--tasks": choices.tasks,
        "--true-boat": choices.true_boat,
        "--conditions": errors_of(choices.conditions),
    }
    for option in (name for name, given in simulated.items() if given):
        raise InputError(
            f"{option} is for a simulated boat; add --simulate to rehearse with this one"
        )
    if choices.virtual and not choices.course:
        raise InputError("--virtual needs a COURSE, whose objects it lays round the boat")
    return real


def _assemble(
    course: Course,
    source: Document,
    boat: Boat,
    library: Library,
    choices: Choices,
    mission_text: str | None,
    area: Sequence[Feature],
    warn: Callable[[str], None],
) -> Scenario:
    # The briefing's tasks line up with the course's, so its mistakes point into the course file.
    briefing = replace(source, value=course.briefing())
    path = choices.mission
    document = _parse_mission(mission_text, path)
    written = {
        "mission_file": path and str(path.resolve()),
        "mission_text": mission_text,
        "faults": list(choices.faults),
        "tasks": list(choices.tasks),
        "conditions": choices.conditions or "clean",
    }
    faults = [parse_fault(text, boat) for text in choices.faults]
    area = area or (load_area(document) if document else ())
    try:
        only_briefed = bool(choices.tasks)
        mission = build_mission(briefing, document, library, area, warn, only_briefed=only_briefed)
    except InputError as error:
        raise _in_its_own_file(error, briefing, library) from None
    raw = choices.sensors == "raw"
    if raw or (choices.may_be_real and any(each.service for each in boat.devices)):
        _check_models(boat)
    true_boat = load_boat(choices.true_boat, library.devices) if choices.true_boat else None
    if true_boat and [e.name for e in true_boat.thrusters] != [e.name for e in boat.thrusters]:
        raise InputError("needs the same thrusters as the boat's own file", choices.true_boat)
    return Scenario(
        course,
        boat,
        mission,
        library,
        choices.seed,
        faults,
        written,
        raw=raw,
        true_boat=true_boat,
        area=area,
    )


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


def _in_its_own_file(error: InputError, briefing: Document, library: Library) -> InputError:
    """A task's settings are merged from both files, so the mistake may be the course's."""
    try:
        build_mission(briefing, None, library)
    except InputError as courses:
        if courses.cause == error.cause:
            return courses
    return error
