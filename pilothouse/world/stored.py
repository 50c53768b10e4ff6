"""Checks a value from the journal against its type, so that damage is refused before it sails."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

Kind = TypeVar("Kind")
# Beyond any distance, time or count.
_LARGEST = 1e9


def restored(kind: type[Kind], saved: Any) -> Kind:
    """Raises ValueError for what is not of that kind, or holds a number that is absurd."""
    _check_numbers(saved)
    value: Kind = _adapter(kind).validate_python(saved)  # type: ignore[arg-type]
    return value


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _check_numbers(saved: Any) -> None:
    if isinstance(saved, list | tuple | dict):
        for each in saved.values() if isinstance(saved, dict) else saved:
            _check_numbers(each)
    elif isinstance(saved, int | float) and not abs(saved) < _LARGEST:
        raise ValueError(f"{saved} is out of range")
