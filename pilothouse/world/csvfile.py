"""Reads a table of numbers however a logger or a spreadsheet saved it."""

import csv
import io
import math
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from itertools import islice
from pathlib import Path

from pilothouse.world.errors import InputError
from pilothouse.world.textfile import read_text

MAX_CSV_BYTES = 32 * 1024 * 1024

_SEPARATORS = ",;\t|"
_MOST_ROWS_ABOVE_HEADER = 100
_MISSING = frozenset({"", "nan", "na", "n/a", "#n/a", "null", "none", "-"})
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
_MAY_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_TIME_OF_DAY = re.compile(r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z][A-Z/0]+[!?])")
_DAY = 86_400.0


def fold(name: str) -> str:
    """A column's name, without the differences that do not matter."""
    return re.sub(r"[\s_-]+", "_", name.strip().lstrip("#").strip().casefold())


@dataclass(frozen=True)
class Table:
    path: Path
    header_line: int
    names: list[str]
    rows: list[list[str]]
    lines: list[int]

    def __contains__(self, name: str) -> bool:
        return fold(name) in map(fold, self.names)

    def error(self, cause: str, row: int | None = None) -> InputError:
        """Blames a row, or else the header."""
        return InputError(cause, self.path, self.header_line if row is None else self.lines[row])

    def numbers(self, name: str) -> list[float]:
        """A column, with NaN where there is no reading."""
        return [self._number(cell, name, row) for row, cell in enumerate(self.cells(name))]

    def seconds(self, name: str) -> list[float]:
        """A column of numbers, of ISO 8601 dates with times, or of times of day."""
        cells = self.cells(name)
        if ":" not in next(filter(None, cells), ""):
            return self.numbers(name)
        seconds: list[float] = []
        for row, cell in enumerate(cells):
            try:
                seconds.append(_timestamp(cell, seconds[-1] if seconds else 0.0))
            except ValueError:
                cause = f"'{name}' is '{cell[:40]}'; write seconds, or as 2025-06-30 14:05:09.25"
                raise self.error(cause, row) from None
        return seconds

    def cells(self, name: str) -> list[str]:
        places = [index for index, each in enumerate(self.names) if fold(each) == fold(name)]
        if len(places) > 1:
            raise self.error(f"{len(places)} columns are named '{name}'; rename all but one")
        return [row[places[0]] for row in self.rows]

    def _number(self, cell: str, name: str, row: int) -> float:
        if cell.lower() in _MISSING:
            return math.nan
        text = cell.replace("\N{MINUS SIGN}", "-")
        if not _NUMBER.fullmatch(text) or math.isinf(value := float(text.replace(",", "."))):
            cause = f"'{name}' is '{cell[:40]}'; write a number, with no unit or digit grouping"
            raise self.error(cause, row)
        if "," in text and not self._has_decimal_commas:
            cause = f"'{name}' is '{cell}', but the file does not use decimal commas throughout"
            raise self.error(f"{cause}; use one decimal mark, and no digit grouping", row)
        return value

    @cached_property
    def _has_decimal_commas(self) -> bool:
        """True if no number has a point, and some comma cannot be marking thousands."""
        numbers = [cell for row in self.rows for cell in row if _NUMBER.fullmatch(cell)]
        return not any("." in cell for cell in numbers) and any(
            "," in cell and not _MAY_BE_THOUSANDS.fullmatch(cell) for cell in numbers
        )


def read_table(path: Path, expected: Collection[str], warn: Callable[[str], None] = print) -> Table:
    """The header is the row, near the top, that holds most of the `expected` names."""
    text = read_text(path, MAX_CSV_BYTES)
    separator, header_line, names = _find_header(text, path, set(map(fold, expected)))
    while not names[-1]:
        names.pop()
    body = [
        (line, cells)
        for line, cells in _rows(text, separator, path)
        if line > header_line and cells[: len(names)] != names and not _is_comment(cells[0])
    ]
    if len(body) > 1 and _is_units(body[0][1]):
        warn(f"{path}:{body.pop(0)[0]}: this row of units is left out; nothing is converted by it")
    if body and len(body[-1][1]) < len(names):
        warn(f"{path}:{body.pop()[0]}: the last row is cut short, and is left out")
    if not body:
        raise InputError("there are no rows below the header", path, header_line)
    for line, cells in body:
        if len(cells) < len(names) or any(cells[len(names) :]):
            cause = f"this row has {len(cells)} cells, but the header has {len(names)}"
            raise InputError(cause, path, line)
    return Table(path, header_line, names, [row for _, row in body], [line for line, _ in body])


def _is_comment(cell: str) -> bool:
    return cell.startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cell)


def _is_units(cells: list[str]) -> bool:
    return not any(_NUMBER.fullmatch(cell) or _TIME_OF_DAY.search(cell) for cell in cells)


def _find_header(text: str, path: Path, expected: set[str]) -> tuple[str, int, list[str]]:
    candidates: list[tuple[str, int, list[str]]] = []
    refusal = InputError("is empty", path)
    for separator in _SEPARATORS:
        try:
            for line, cells in islice(_rows(text, separator, path), _MOST_ROWS_ABOVE_HEADER):
                candidates.append((separator, line, cells))
        except InputError as error:
            refusal = error
    if not candidates:
        raise refusal

    def likeness(candidate: tuple[str, int, list[str]]) -> tuple[int, int]:
        cells = candidate[2]
        return len(expected & set(map(fold, cells))), sum(cell[:1].isalpha() for cell in cells)

    return max(candidates, key=likeness)


def _rows(text: str, separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, with the line that it starts on."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if reader.line_num > line and any(separator in cell for cell in row[-1:]):
                raise csv.Error("a quote is not closed")
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot be read as CSV: {error}", path, line) from None


def _timestamp(cell: str, previous: float) -> float:
    if match := _TIME_OF_DAY.fullmatch(cell):
        seconds = int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3].replace(",", "."))
        return seconds + _DAY * max(0, round((previous - seconds) / _DAY))  # Past midnight.
    moment = datetime.fromisoformat(cell)
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
