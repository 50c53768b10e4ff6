from pilothouse import Status
from pilothouse.skills.gates.gate import GateRules
from pilothouse.skills.gates.gate_is_due import GateIsDue


def test_fails_when_an_earlier_gate_comes_into_sight(bench, add_gate):
    bench.load(GateIsDue, gate=add_gate(20), rules=GateRules())
    assert bench.tick() is Status.SUCCESS
    add_gate(-30)
    bench.clock.advance(1)
    assert bench.tick() is Status.FAILURE


def test_a_boat_between_the_buoys_carries_on(bench, add_gate):
    bench.load(GateIsDue, gate=add_gate(2), rules=GateRules())
    bench.tick()
    add_gate(-48)
    bench.clock.advance(1)
    assert bench.tick() is Status.SUCCESS
