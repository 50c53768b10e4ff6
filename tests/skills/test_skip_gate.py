from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate import gates_behind, gates_passed
from pilothouse.skills.gates.skip_gate import SkipGate


def test_puts_the_gate_behind_without_counting_it(bench, add_gate):
    gate = add_gate(20)
    bench.load(SkipGate, gate=gate)
    assert bench.tick() is Status.SUCCESS
    assert (gates_behind(bench.task.notes), gates_passed(bench.task.notes)) == ([gate], 0)
