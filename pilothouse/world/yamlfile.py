"""Parses YAML into plain values, remembering the line of each."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import yaml

from pilothouse.world.errors import InputError
from pilothouse.world.textfile import read_text

MAX_DEPTH = 32
MAX_VALUES = 200_000

KeyPath: TypeAlias = tuple[str | int, ...]

# YAML 1.2's scalars: 1.1 would read `no` as false, `010` as 8 and `1e3` as text.
_INTEGER = re.compile(r"[-+]?\d{1,18}")
_REAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_WORDS: dict[str, Any] = {"": None, "~": None, "null": None, "true": True, "false": False}
_LEADING_TABS = re.compile(r"^[ \t]*\t[ \t]*(?=[^\s#])", re.MULTILINE)
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class Document:
    file: Path | str
    value: Any
    lines: dict[KeyPath, int]

    def error(self, cause: str, *path: str | int) -> InputError:
        """An error on the line of `path`, or of the nearest thing that encloses it."""
        while path and path not in self.lines:
            path = path[:-1]
        return InputError(cause, self.file, self.lines.get(path, 1))


def read_yaml(path: Path) -> Document:
    return parse_yaml(read_text(path), path)


def parse_yaml(text: str, file: Path | str) -> Document:
    text = text.replace("\u00a0", " ").replace("\u2212", "-")
    text = re.sub(r"(?m)^[ \t]+$", "", text)
    try:
        _refuse_deep_nesting(text, file)
        root = yaml.compose(text, _Loader)
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except yaml.reader.ReaderError as error:
        line = text.encode().count(b"\n", 0, error.position) + 1
        raise InputError("holds a control character; is it a text file?", file, line) from None
    if root is None:
        raise InputError("is empty", file, 1)
    converter = _Converter(file)
    return Document(file, converter.convert(root, ()), converter.lines)


def _refuse_deep_nesting(text: str, file: Path | str) -> None:
    depth = 0
    for count, event in enumerate(yaml.parse(text, _Loader)):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        _check_limits(depth, count // 3, file, event.start_mark.line + 1 if event.start_mark else 1)


def _check_limits(depth: int, count: int, file: Path | str, line: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"is nested deeper than the limit of {MAX_DEPTH}", file, line)
    if count > MAX_VALUES:
        raise InputError(f"holds more than the limit of {MAX_VALUES:,} values", file, line)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: Path | str) -> InputError:
    mark = error.problem_mark
    if error.context_mark and re.search("flow|quoted|simple key", error.context or ""):
        mark = error.context_mark  # The mistake is where the bracket or quote opened.
    line = mark.line + 1 if mark else 1
    if _LEADING_TABS.match(text.split("\n")[min(line - 1, text.count("\n"))]):
        return InputError("is indented with a tab; YAML needs spaces", file, line)
    if "nesting depth" in (error.problem or ""):  # The scanner reads ahead, and has its own limit.
        _check_limits(MAX_DEPTH + 1, 0, file, line)
    if "single document" in (error.context or ""):
        return InputError("a second document starts here; remove the '---'", file, line)
    cause = " ".join(filter(None, (error.problem, error.context)))
    return InputError(f"is not valid YAML: {cause}", file, line)


class _Converter:
    def __init__(self, file: Path | str) -> None:
        self.file = file
        self.lines: dict[KeyPath, int] = {}
        self.count = 0

    def convert(self, node: yaml.Node, path: KeyPath) -> Any:
        line = node.start_mark.line + 1
        self.count += 1
        _check_limits(len(path), self.count, self.file, line)  # Aliases multiply both.
        self.lines.setdefault(path, line)
        if isinstance(node, yaml.SequenceNode):
            return [self.convert(item, (*path, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        return node.value if getattr(node, "style", None) else _plain_scalar(node.value)

    def _mapping(self, node: yaml.MappingNode, path: KeyPath) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        fields: dict[str, Any] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                raise InputError("a field's name must be plain text", self.file, line)
            key = key_node.value.strip().lower()
            if key == "<<":
                merged |= self._merged(value_node, (*path, key), line)
                continue
            if key in fields:
                first = self.lines[(*path, key)]
                raise InputError(f"'{key}' is given twice (first on line {first})", self.file, line)
            self.lines[(*path, key)] = line
            fields[key] = self.convert(value_node, (*path, key))
        return merged | fields

    def _merged(self, node: yaml.Node, path: KeyPath, line: int) -> dict[str, Any]:
        value = self.convert(node, path)
        sources = value if isinstance(value, list) else [value]
        if not all(isinstance(source, dict) for source in sources):
            raise InputError("'<<' merges named fields, as in '<<: *anchor'", self.file, line)
        # In YAML, the earlier source wins.
        return {name: each for source in reversed(sources) for name, each in source.items()}


def _plain_scalar(text: str) -> Any:
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _REAL.fullmatch(text) else text
