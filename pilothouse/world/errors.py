"""The one error that bad input raises, and spelling suggestions for it."""

import difflib
from collections.abc import Iterable
from pathlib import Path


class InputError(Exception):
    """Something a user wrote is wrong. Reads as `file:line: cause`."""

    def __init__(self, cause: str, file: Path | str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


def suggest(word: str, choices: Iterable[str], *, most_listed: int = 12) -> str:
    """The tail of an "unknown name" message: the nearest choice, or else a short list of them."""
    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = difflib.get_close_matches(word.casefold()[:80], by_folded, n=1, cutoff=0.6)
    if nearest:
        return f"; did you mean '{by_folded[nearest[0]]}'?"
    if 0 < len(by_folded) <= most_listed:
        return f"; choose from {', '.join(by_folded.values())}"
    return ""
