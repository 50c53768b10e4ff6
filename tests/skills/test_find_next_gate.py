import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.gates.find_next_gate import FindNextGate
from pilothouse.skills.gates.gate import GateRules


def test_takes_the_nearest_gate_ahead(bench, add_gate):
    add_gate(0, passed=True)
    add_gate(-30)
    add_gate(80)
    nearest = add_gate(45, 15)
    bench.load(FindNextGate, rules=GateRules())
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["gate"] == nearest


def test_a_gate_that_faces_the_other_way_does_not_follow(bench, add_gate):
    add_gate(0, passed=True)
    add_gate(40, colors=("green", "red"))
    bench.load(FindNextGate, rules=GateRules())
    assert bench.tick() is Status.FAILURE


def test_colourless_buoys_pair_across_the_channel_though_they_are_closer_along_it(bench, add_gate):
    add_gate(0, passed=True)
    first = add_gate(8, colors=("unknown", "unknown"))
    add_gate(16, colors=("unknown", "unknown"))
    bench.load(FindNextGate, rules=GateRules())
    bench.tick()
    assert bench.keys["gate"] == first


@pytest.mark.parametrize(("red_side", "partner_east"), [("port", 5), ("starboard", -15)])
def test_a_lone_red_buoy_is_left_on_its_proper_side(bench, add_gate, red_side, partner_east):
    add_gate(0, -5 + (partner_east + 5) / 2, passed=True)
    bench.add("marker", 40, -5, "red")
    rules = GateRules(red_side=red_side)
    bench.load(FindNextGate, rules=rules)
    assert bench.tick() is Status.FAILURE
    bench.load(FindNextGate, rules=rules, lone_buoys=True)
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["gate"].centre == pytest.approx((40, (partner_east - 5) / 2, 0))


@pytest.mark.parametrize("kind", ["totem", "unknown"])
def test_by_camera_alone_a_tall_green_thing_may_partner_a_red_marker(bench, add_gate, kind):
    bench.load(FindNextGate, rules=GateRules())
    add_gate(0, passed=True)
    bench.add("marker", 40, -5, "red")
    bench.add(kind, 40, 5, "green")
    assert bench.tick() is Status.FAILURE
    bench.believe(last_heard={"lookout": bench.world.time + 0.1})
    assert bench.tick() is Status.SUCCESS
