import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.signs.guess_code import GuessCode


@pytest.mark.parametrize(
    ("glimpsed", "code", "confidence"),
    [
        (None, "red green red", 1 / 12),
        ("red;unknown;blue", "red green blue", 0.9),
        ("unknown;red;blue", "green red blue", 0.45),
    ],
)
def test_fills_in_a_valid_sequence(bench, glimpsed, code, confidence):
    bench.load(GuessCode, glimpsed=glimpsed)
    assert bench.tick() is Status.SUCCESS
    assert (bench.keys["code"], bench.keys["confidence"]) == (code.split(), confidence)


@pytest.mark.parametrize("glimpsed", ["unknown;unknown;unknown", "red;red;unknown"])
def test_fails_with_nothing_to_build_on(bench, glimpsed):
    bench.load(GuessCode, glimpsed=glimpsed)
    assert bench.tick() is Status.FAILURE
