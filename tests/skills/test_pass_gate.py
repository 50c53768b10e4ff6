from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate import GateRules, gates_behind
from pilothouse.skills.gates.pass_gate import PassGate


def test_orders_a_passage_through_the_gate_and_clear_of_others(bench, add_gate):
    gate, other = add_gate(20), add_gate(60)
    bench.load(PassGate, gate=gate, rules=GateRules())
    assert bench.tick() is Status.RUNNING
    assert (bench.order.through, bench.order.avoid) == ((gate.line,), (other.line,))
    bench.move(21, 0)
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["count"] == 1
    assert gates_behind(bench.task.notes) == [gate]


def test_going_round_the_outside_does_not_count(bench, add_gate):
    bench.move(0, 9)
    bench.load(PassGate, gate=add_gate(20), rules=GateRules())
    bench.tick()
    bench.move(25, 9)
    assert bench.tick() is Status.RUNNING


def test_a_gate_already_passed_needs_no_order(bench, add_gate):
    bench.load(PassGate, gate=add_gate(20, passed=True), rules=GateRules())
    assert bench.tick() is Status.SUCCESS
    assert not bench.helm.handles


def test_follows_a_gate_that_changes(bench, add_gate):
    bench.load(PassGate, gate=add_gate(60), rules=GateRules())
    bench.tick()
    bench.keys["gate"] = nearer = add_gate(30)
    bench.tick()
    assert bench.order.through == (nearer.line,)


def test_fails_when_there_is_no_way_through(bench, add_gate):
    bench.load(PassGate, gate=add_gate(20), rules=GateRules())
    bench.tick()
    bench.refuse("no path")
    assert bench.tick() is Status.FAILURE
