"""Finds and reads a boat file, with any that it builds on."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from pilothouse.world.errors import InputError, suggest
from pilothouse.world.schema import validate_file
from pilothouse.world.vessel import Boat
from pilothouse.world.yamlfile import Document, read_yaml

SHIPPED_BOATS = Path(__file__).parents[1] / "configs" / "boats"
DEFAULT_BOAT = "wamv"
# The fields of `sensors` that name something beside the boat file.
MODEL_FIELDS = {
    ("lidar", "classifier"): ("classifier file", Path.is_file),
    ("vision", "color_table"): ("colour table", Path.is_file),
    ("vision", "networks"): ("folder of networks", Path.is_dir),
}
_MOST_BASES = 8


def find_boat(name_or_path: str, folder: Path = Path()) -> Path:
    """The file of a shipped boat, given its name, or else the user's own file."""
    shipped = {path.stem: path for path in sorted(SHIPPED_BOATS.glob("*.yaml"))}
    path = folder / name_or_path
    if path.is_file():
        return path
    if name_or_path.lower() in shipped:
        return shipped[name_or_path.lower()]
    raise InputError(f"no such boat file or shipped boat{suggest(path.stem, shipped)}", path)


def load_boat(name_or_path: str = DEFAULT_BOAT) -> Boat:
    return _load(find_boat(name_or_path), _MOST_BASES)


def _load(path: Path, bases_left: int) -> Boat:
    document = read_yaml(path)
    if isinstance(document.value, dict) and "like" in document.value:
        document = _built_on(document, path.parent, bases_left)
    boat = validate_file(Boat, document, "boat")
    for (sensor, field), (what, exists) in MODEL_FIELDS.items():
        if named := getattr(getattr(boat.sensors, sensor), field):
            if not exists(model := (path.parent / named).resolve()):
                raise document.error(f"no such {what}: {named}", "sensors", sensor, field)
            boat = boat.with_sensor(sensor, **{field: str(model)})
    return boat


def _built_on(document: Document, folder: Path, bases_left: int) -> Document:
    fields = dict(document.value)
    if not bases_left:
        raise document.error(f"'like' goes round in a circle, or past {_MOST_BASES} files", "like")
    try:
        path = find_boat(str(named := fields.pop("like")), folder)
    except InputError as error:
        raise document.error(f"'{named}': {error.cause}", "like") from None
    base = _load(path, bases_left - 1).model_dump(mode="json", exclude={"format"})
    return replace(document, value=_merged(base, fields))


def _merged(base: Any, own: Any) -> Any:
    """Named fields are merged. A list or a value takes the other's place."""
    if isinstance(base, dict) and isinstance(own, dict):
        return base | {name: _merged(base.get(name), value) for name, value in own.items()}
    return own
