import pytest

from pilothouse.world.errors import InputError
from pilothouse.world.yamlfile import parse_yaml


def bomb(entry):
    """Nine levels, each nine of the one before."""
    levels = (f"l{n + 1}: &l{n + 1} " + entry.format(", ".join([f"*l{n}"] * 9)) for n in range(9))
    return "\n".join(["l0: &l0 {a: 1}", *levels])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("010", 10),
        ("1e3", 1000.0),
        ("\N{MINUS SIGN}2.5", -2.5),
        ("no", "no"),
        ("TRUE", True),
        ("'7'", "7"),
        ("15:00", "15:00"),
        ("{North: 1}", {"north": 1}),
        ("{<<: [{x: 1}, {x: 2, y: 2, z: 2}], z: 3}", {"x": 1, "y": 2, "z": 3}),
    ],
)
def test_values_are_what_they_look_like(text, value):
    assert parse_yaml(f"a:\N{NO-BREAK SPACE}{text}", "f").value == {"a": value}


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("# nothing\n", 1, "is empty"),
        ("a: 1\nb: 2\nA: 3", 3, r"'a' is given twice \(first on line 1\)"),
        ("a:\n\tb: 1", 2, "indented with a tab"),
        ("a: 1\nb: [1, 2\nc: 3\n", 2, "not valid YAML"),
        ("a: 1\n---\na: 2", 2, "a second document"),
        ("a: 1\nb: \x07", 2, "control character"),
        ("a: 1\n<<: 5", 2, "merges named fields"),
        ("a: 1\nb: " + "[" * 5000 + "]" * 5000, 2, "nested deeper"),
        ("a: &a [*a]", 1, "nested deeper"),
        ("a: &a {<<: *a}", 1, "nested deeper"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_mistakes_name_their_line(text, line, cause):
    with pytest.raises(InputError, match=f"^f:{line}: .*{cause}"):
        parse_yaml(text, "f")


@pytest.mark.parametrize("entry", ["[{}]", "{{<<: [{}]}}"])
def test_aliases_cannot_multiply_without_limit(entry):
    with pytest.raises(InputError, match="more than the limit of 200,000 values"):
        parse_yaml(bomb(entry), "f")
