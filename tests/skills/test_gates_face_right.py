import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate import GateRules
from pilothouse.skills.gates.gates_face_right import GatesFaceRight


@pytest.mark.parametrize(
    ("colors", "status"),
    [
        (("unknown", "green"), Status.SUCCESS),
        (("unknown", "unknown"), Status.FAILURE),
        (("green", "red"), Status.FAILURE),
    ],
)
def test_one_colour_on_any_gate_settles_it(bench, add_gate, colors, status):
    bench.load(GatesFaceRight, rules=GateRules())
    add_gate(0, colors=colors, passed=True)
    last = add_gate(40, colors=("unknown", "unknown"), passed=True)
    assert bench.tick() is status
    assert bench.keys["way_back"] == last.reversed()
