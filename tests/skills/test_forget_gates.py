from pilothouse.executive.tree import Status
from pilothouse.skills.gates.forget_gates import ForgetGates
from pilothouse.skills.gates.gate import gates_behind


def test_empties_the_list_of_gates(bench, add_gate):
    add_gate(20, passed=True)
    bench.load(ForgetGates)
    assert bench.tick() is Status.SUCCESS
    assert gates_behind(bench.task.notes) == []
