import math
from contextlib import suppress
from enum import Enum

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pilothouse.executive.tree import Blackboard
from pilothouse.executive.tree.script import Code
from pilothouse.executive.tree.status import NodeError


class Color(Enum):
    RED = "red"
    GREEN = "green"


def run(text):
    board = Blackboard()
    board["color"], board["flag"], board["thing"] = Color.RED, True, object()
    return Code.from_text(text).run(board)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("10 - 2 - 3", 5),
        ("8 / 2 / 2", 2),
        ("1 + 2 * -3", -5),
        ("1 || 0 && 0", 1),
        ("6 & 3 == 2", 1),
        ("1 | 2 ^ 3", 0),
        ("~0x0F", -16),
        ("1 < 2 <= 2 != 3", 1),
        ("3 > 2 > 2", 0),
        ("0.1 + 0.2 == 0.3", 1),
        ("'10' > 9", 1),
        ("'10' > '9'", 0),
        ("'dock ' .. 2", "dock 2"),
        ("'at ' .. 1.5", "at 1.500000"),
        ("'a' + \"b\"", "ab"),
        ("0 ? unknown : 1 ? 2 : unknown", 2),
        ("-1 / 0", -math.inf),
        ("x := 1; x *= 0.5; x;", 0.5),
        ("x := y := 2; x + y", 4),
        ("x := 0; 1 || (x = 1); x", 1),
        ("x := 1; x = '4'; x + 1", 5),
        ("color == 'Red'", 1),
        ("color = 'green'; color", Color.GREEN),
        ("flag = 1 > 2; flag", False),
        ("+".join(["1"] * 2000), 2000),
    ],
    ids=lambda value: str(value)[:30],
)
def test_values(text, value):
    assert run(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "expected a value but found the end"),
        ("a +* b", "found '*' at column 4"),
        ("(1", "expected ')'"),
        ("'open", "never closed"),
        ("{a} == 1", "without braces"),
        ("a and b", "write &amp;&amp;"),
        ("print(1)", "no function calls"),
        ("thing.__class__", "no fields"),
        ("1 = 2", "expected an operator"),
        ("true := 2", "expected a key"),
        ("9" * 400, "a smaller number"),
        ("(" * 100 + "1" + ")" * 100, "nested deeper"),
        ("!" * 100 + "1", "nested deeper"),
        ("a := " * 100 + "1", "nested deeper"),
        ("1;" * 3000, "longer than 4096"),
    ],
    ids=lambda value: value[:30],
)
def test_syntax_errors(text, cause):
    with pytest.raises(ValueError, match=r"\w") as refusal:
        Code.from_text(text)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("nothing + 1", "'nothing' is not set"),
        ("x = 1", "use := to create it"),
        ("'a' + 1", "'a' is not a number"),
        ("1.5 & 1", "not a 64-bit integer"),
        ("x := 'a'; x = 1", "keeps its type"),
        ("thing < thing", "have no order"),
        ("color == 'reed'", "did you mean 'red'"),
        ("x := 'ab'" + "; x += x" * 40, "text grew past the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_errors_while_running(text, cause):
    with pytest.raises(NodeError, match=cause):
        run(text)


def test_keys_are_known_without_running():
    code = Code.from_text("a := b + @c; d = 1; e += 1")
    assert (code.reads, code.creates, code.assigns) == ({"b", "@c", "e"}, {"a"}, {"d"})


ATOMS = st.sampled_from(
    ["0", "2", "1.5", "1e308", "(0/0)", "'a'", "'2'", "x", "color", "flag", "thing"]
)
SYMBOLS = st.sampled_from(
    ["+", "-", "*", "/", "..", "&", "^", "&&", "==", "<", "? 1 :", "+~", "+!"]
)
STORES = st.sampled_from([":=", "=", "+=", "/="])
EXPRESSIONS = st.recursive(
    ATOMS,
    lambda inner: (
        st.builds("({} {} {})".format, inner, SYMBOLS, inner)
        | st.builds("({} {} {})".format, st.sampled_from(["x", "flag", "color"]), STORES, inner)
    ),
)


@settings(max_examples=1000)
@given(EXPRESSIONS | st.text("01.ex'\" ()+-*/=:;?<&|!@²٣", max_size=20))
def test_any_text_gives_a_value_or_one_of_our_errors(text):
    try:
        Code.from_text(text)
    except ValueError as error:
        assert "column" in str(error) or "nested" in str(error)  # noqa: PT017
        return
    with suppress(NodeError):
        assert run(f"x := 1; {text}") is not None
