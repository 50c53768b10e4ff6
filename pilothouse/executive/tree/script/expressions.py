"""Builds the closures that a parsed script is made of."""

from collections.abc import Callable
from typing import Any, TypeAlias

from pilothouse.executive.tree.blackboard import UNSET, Blackboard
from pilothouse.executive.tree.script import operators
from pilothouse.executive.tree.status import NodeError

Expression: TypeAlias = Callable[[Blackboard], Any]


def constant(value: Any) -> Expression:
    return lambda board: value


def variable(key: str) -> Expression:
    def read(board: Blackboard) -> Any:
        value = board.get(key, UNSET)
        if value is UNSET:
            raise NodeError(f"'{key}' is not set")
        return value

    return read


def prefixed(symbol: str, operand: Expression) -> Expression:
    apply = operators.PREFIX[symbol]
    return lambda board: apply(operand(board))


def folded(first: Expression, rest: list[tuple[str, Expression]]) -> Expression:
    """Operators of one precedence, left to right. A loop, so that long sums need no stack."""
    steps = [(operators.BINARY[symbol], operand) for symbol, operand in rest]

    def evaluate(board: Blackboard) -> Any:
        value = first(board)
        for apply, operand in steps:
            value = apply(value, operand(board))
        return value

    return evaluate


def compared(first: Expression, rest: list[tuple[str, Expression]]) -> Expression:
    """A chain such as `0 < x <= 5`."""
    steps = [(operators.COMPARISONS[symbol], operand) for symbol, operand in rest]

    def evaluate(board: Blackboard) -> float:
        left = first(board)
        for holds, operand in steps:
            right = operand(board)
            if not holds(left, right):
                return 0.0
            left = right
        return 1.0

    return evaluate


def chosen(test: Expression, if_true: Expression, if_false: Expression) -> Expression:
    return lambda board: (if_true if operators.truth(test(board)) else if_false)(board)


def assigned(key: str, symbol: str, source: Expression) -> Expression:
    combine = operators.BINARY.get(symbol[:-1])
    current = variable(key)

    def evaluate(board: Blackboard) -> Any:
        entry = board.entry(key)
        if symbol == "=" and entry.value is UNSET and entry.port_type is None:
            raise NodeError(f"'{key}' is not set; use := to create it")
        value = source(board)
        operators.store(entry, combine(current(board), value) if combine else value)
        return entry.value

    return evaluate
