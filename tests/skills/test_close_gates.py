from pilothouse import Status
from pilothouse.skills.objects.close_gates import CloseGates


def test_closes_only_the_gates_that_were_passed(bench, add_gate):
    passed, _ = add_gate(20, passed=True), add_gate(50)
    bench.load(CloseGates)
    assert bench.tick() is Status.SUCCESS
    assert bench.record.closed == [passed.line]
