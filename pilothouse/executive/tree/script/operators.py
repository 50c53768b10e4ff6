"""What the script language's operators do to values."""

import math
import operator
from collections.abc import Callable
from enum import Enum
from numbers import Integral, Real
from typing import Any

from pilothouse.executive.tree.blackboard import UNSET, Entry
from pilothouse.executive.tree.limits import MAX_TEXT_LENGTH
from pilothouse.executive.tree.status import NodeError
from pilothouse.executive.tree.values import coerce, from_text, number_in, shown

EQUALITY_TOLERANCE = 2.0**-23
_TRUTH_WORDS = {"true": 1, "false": 0}


def number(value: Any) -> float:
    if not isinstance(value, float | int | Real):
        raise NodeError(f"{shown(value)} is not a number")
    return float(value)


def truth(value: Any) -> bool:
    return (_number_from(value) if isinstance(value, str) else number(value)) != 0


def equal(left: Any, right: Any) -> bool:
    left, right = _comparable(left, right)
    if isinstance(left, float) and isinstance(right, float):
        return left == right or abs(left - right) <= EQUALITY_TOLERANCE
    return bool(left == right)


def store(entry: Entry, value: Any) -> None:
    """Writes a value, converted so that the entry keeps its type."""
    old = entry.value
    kind = entry.port_type if old is UNSET or old is None else type(old)
    if isinstance(value, str) and kind in (int, float):
        value = _number_from(value)
    try:
        if kind is int and isinstance(value, float) and not value.is_integer():
            pass  # A whole number may become a real one.
        elif kind in (int, float) and isinstance(value, bool):
            value = kind(value)
        elif kind is not None and (old is not UNSET or kind in (bool, int, float)):
            value = coerce(kind, value)
    except ValueError as error:
        raise NodeError(f"the key keeps its type: {error}") from None
    entry.write(value)


def _number_from(text: str) -> float:
    value = _TRUTH_WORDS.get(text.strip().lower(), number_in(text))
    if value is None:
        raise NodeError(f"{shown(text)} is not a number, true or false")
    return float(value)


def _comparable(left: Any, right: Any) -> tuple[Any, Any]:
    return _like(right, left), _like(left, right)


def _like(other: Any, value: Any) -> Any:
    """The value in the form in which it compares with the other."""
    if isinstance(value, str) and not isinstance(value, Enum):
        if isinstance(other, Enum):
            try:
                return from_text(type(other), value)
            except ValueError as error:
                raise NodeError(str(error)) from None
        return _number_from(value) if isinstance(other, Real) else value
    return float(value) if isinstance(value, Real) else value


def _ordering(test: Callable[[Any, Any], Any]) -> Callable[[Any, Any], bool]:
    def compare(left: Any, right: Any) -> bool:
        try:
            return bool(test(*_comparable(left, right)))
        except TypeError:
            raise NodeError(f"{shown(left)} and {shown(right)} have no order") from None

    return compare


def _whole(value: Any) -> int:
    real = number(value)
    if not real.is_integer() or abs(real) > 2**63:
        raise NodeError(f"{shown(value)} is not a 64-bit integer")
    return int(real)


def _text(value: Any) -> str:
    if isinstance(value, Enum):
        return value.value if isinstance(value.value, str) else value.name
    if isinstance(value, str):
        return value
    return str(int(value)) if isinstance(value, Integral) else f"{number(value):f}"


def _join(left: Any, right: Any) -> str:
    text = _text(left) + _text(right)
    if len(text) > MAX_TEXT_LENGTH:
        raise NodeError(f"text grew past the limit of {MAX_TEXT_LENGTH} characters")
    return text


def _add(left: Any, right: Any) -> float | str:
    if isinstance(left, str) and isinstance(right, str):
        return _join(left, right)
    return number(left) + number(right)


def _divide(left: Any, right: Any) -> float:
    top, bottom = number(left), number(right)
    return top / bottom if bottom else top * math.copysign(math.inf, bottom)


PREFIX: dict[str, Callable[[Any], Any]] = {
    "-": lambda value: -value if type(value) is int else -number(value),
    "+": lambda value: value if type(value) is int else number(value),
    "~": lambda value: float(~_whole(value)),
    "!": lambda value: float(not truth(value)),
}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": equal,
    "!=": lambda left, right: not equal(left, right),
    "<": _ordering(operator.lt),
    "<=": _ordering(operator.le),
    ">": _ordering(operator.gt),
    ">=": _ordering(operator.ge),
}
BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "||": lambda left, right: float(truth(left) | truth(right)),
    "&&": lambda left, right: float(truth(left) & truth(right)),
    "|": lambda left, right: float(_whole(left) | _whole(right)),
    "^": lambda left, right: float(_whole(left) ^ _whole(right)),
    "&": lambda left, right: float(_whole(left) & _whole(right)),
    "+": _add,
    "-": lambda left, right: number(left) - number(right),
    "..": _join,
    "*": lambda left, right: number(left) * number(right),
    "/": _divide,
}
