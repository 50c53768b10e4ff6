from pilothouse import Status
from pilothouse.skills.gates.gate import gates_behind
from pilothouse.skills.objects.rule_out import RuleOut


def test_ends_the_first_visit_but_not_the_second(bench):
    tower = bench.add("light_tower", 20, 0)
    bench.load(RuleOut, object=tower, reason="it is dark")
    assert bench.tick() is Status.FAILURE
    assert bench.task.drop_reason == "light_tower 1 is ruled out: it is dark"
    assert bench.record.ruled_out == [tower.id]
    assert bench.tick() is Status.SUCCESS


def test_a_gate_that_is_ruled_out_no_longer_counts_as_passed(bench, add_gate):
    gate = add_gate(20, passed=True)
    bench.load(RuleOut, gate=gate, reason="nothing follows it")
    assert bench.tick() is Status.FAILURE
    assert (bench.record.ruled_out, gates_behind(bench.task.notes)) == (list(gate.ids), [])
