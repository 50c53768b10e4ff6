from pilothouse.executive.tree import Status
from pilothouse.skills.gates.find_earlier_gate import FindEarlierGate
from pilothouse.skills.gates.gate import GateRules


def test_finds_only_a_gate_that_leads_to_the_given_one(bench, add_gate):
    later = add_gate(0)
    add_gate(30)
    bench.load(FindEarlierGate, before=later, rules=GateRules())
    assert bench.tick() is Status.FAILURE
    earlier = add_gate(-50, 10)
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["gate"] == earlier
