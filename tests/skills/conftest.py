import pytest

from pilothouse.skills.gates.gate import Gate, put_behind
from pilothouse.testing import Bench


@pytest.fixture
def bench():
    return Bench()


@pytest.fixture
def add_gate(bench):
    """Maps a north-facing gate, and returns it."""

    def add(north, east=0.0, colors=("red", "green"), width=10.0, passed=False):
        gate = Gate.between(
            bench.add("marker", north, east - width / 2, colors[0]),
            bench.add("marker", north, east + width / 2, colors[1]),
        )
        if passed:
            put_behind(bench.task, gate, passed=True)
        return gate

    return add
