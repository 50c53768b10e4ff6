"""Finds the samples in a CSV file, below whatever an oscilloscope wrote about itself."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from pilothouse.world.csvfile import MAX_CSV_BYTES, Table
from pilothouse.world.errors import InputError
from pilothouse.world.textfile import read_text

# Commas come late, as the others may part numbers that have decimal commas.
_SEPARATORS = "\t;|, "
_MOST_ROWS_ABOVE = 200
_ROWS_TO_BE_SURE = 20
_MOST_COLUMNS = 64
_NUMERIC = re.compile(r"[-+\N{MINUS SIGN}]?[.,]?\d[-+\d.,eE]*")


class Layout(NamedTuple):
    """`above` are the rows over the table. A column's label is its name and any unit below it."""

    table: Table
    labels: list[str]
    above: list[list[str]]


def find_layout(path: Path, warn: Callable[[str], None]) -> Layout:
    """Unlike a log's, the header may be missing, repeat a name, or be wider than the rows."""
    lines = read_text(path, MAX_CSV_BYTES).split("\n")
    top = lines[: _MOST_ROWS_ABOVE + _ROWS_TO_BE_SURE]
    runs = {each: _longest_run(list(_rows(top, each, path))) for each in _SEPARATORS}
    separator = max(runs, key=lambda each: min(len(runs[each]), _ROWS_TO_BE_SURE))
    if not (run := runs[separator]):
        cause = f"no rows of numbers begin in the first {_MOST_ROWS_ABOVE} lines"
        raise InputError(f"{cause}; give a column for each hydrophone", path, 1)
    rows = list(_rows(lines, separator, path))
    used = [index for index, cell in enumerate(rows[run[-1]][1]) if cell]
    if len(used) > _MOST_COLUMNS:
        cause = f"this row has {len(used)} numbers; give a column for each hydrophone, not a row"
        raise InputError(cause, path, rows[run[0]][0])
    above = [cells for _, cells in rows[: run[0]]]
    body = [(line, cells) for line, cells in rows[run[0] :] if not _is_remark(cells, above)]
    if len(body[-1][1]) <= used[-1]:
        warn(f"{path}:{body.pop()[0]}: the last row is cut short, and is left out")
    for line, cells in body:
        if len(cells) != used[-1] + 1:
            cause = f"this row has {len(cells)} cells, but those above have {used[-1] + 1}"
            raise InputError(cause, path, line)
    headers = list(takewhile(lambda cells: len(cells) > used[-1], above[:-3:-1]))[::-1]
    labels = [" ".join(cells[index] for cells in headers).strip() for index in used]
    names = [f"column {index + 1}" for index in used]
    cells_used = [[cells[index] for index in used] for _, cells in body]
    return Layout(Table(path, body[0][0], names, cells_used, [at for at, _ in body]), labels, above)


def _rows(lines: Sequence[str], separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """Each that is not blank, without the empty cells at its end."""
    for number, line in enumerate(lines, start=1):
        try:
            quoted = '"' in line or separator == " "
            parts = (
                next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
                if quoted
                else line.split(separator)
            )
        except csv.Error as error:
            raise InputError(f"cannot be read as CSV: {error}", path, number) from None
        cells = [cell.strip() for cell in parts]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _longest_run(rows: list[tuple[int, list[str]]]) -> range:
    """Of the rows that are samples. A row of settings starts with a word, or has few numbers."""
    counts = [sum(bool(_NUMERIC.fullmatch(cell)) for cell in cells) for _, cells in rows]
    usual = max(sorted(set(counts) - {0, 1}), key=counts.count, default=None)
    whole = [
        index
        for index, (_, cells) in enumerate(rows)
        if counts[index] == usual == sum(map(bool, cells))
    ]
    if not whole:
        return range(0)
    # A bad cell in an early row is to be blamed, not passed over as a heading.
    first = whole[0]
    while first and counts[first - 1] and _NUMERIC.fullmatch(rows[first - 1][1][0]):
        first -= 1
    return range(first, whole[-1] + 1)


def _is_remark(cells: list[str], above: list[list[str]]) -> bool:
    return cells[0].startswith(("# ", "%")) or cells in above[-2:]
