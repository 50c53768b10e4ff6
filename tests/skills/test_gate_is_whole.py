from dataclasses import replace

from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate_is_whole import GateIsWhole


def test_fails_for_a_gate_with_a_supposed_buoy(bench, add_gate):
    gate = add_gate(20)
    bench.load(GateIsWhole, gate=gate)
    assert bench.tick() is Status.SUCCESS
    bench.keys["gate"] = replace(gate, port=None)
    assert bench.tick() is Status.FAILURE
