import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate_has_color import GateHasColor


@pytest.mark.parametrize(
    ("colors", "ports", "status"),
    [
        (("red", "unknown"), {}, Status.SUCCESS),
        (("unknown", "unknown"), {}, Status.FAILURE),
        (("red", "black"), {"color": "Black"}, Status.SUCCESS),
        (("red", "green"), {"color": "black"}, Status.FAILURE),
    ],
)
def test_looks_at_both_buoys(bench, add_gate, colors, ports, status):
    bench.load(GateHasColor, gate=add_gate(20, colors=colors), **ports)
    assert bench.tick() is status
