import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate import GateRules
from pilothouse.skills.gates.look_beyond_gate import LookBeyondGate
from pilothouse.world.geometry import Point


def sweep(bench):
    """Teleports the boat to each place that it asks for."""
    places = []
    for _ in range(100):
        if bench.tick(1) is Status.SUCCESS:
            return places
        if bench.order and bench.order.to not in places:
            places.append(bench.order.to)
            bench.move(*bench.order.to)
    pytest.fail("the sweep never ended")


def test_looks_straight_on_first_and_then_to_both_sides(bench, add_gate):
    add_gate(0, passed=True)
    bench.load(LookBeyondGate, rules=GateRules())
    places = sweep(bench)
    assert places[0].east == pytest.approx(0)
    assert all(bench.world.coverage.has_seen(Point(60, east)) for east in (-60, 0, 60))


def test_looks_astern_when_asked(bench, add_gate):
    add_gate(0, passed=True)
    bench.load(LookBeyondGate, rules=GateRules(), behind=True)
    places = sweep(bench)
    assert places
    assert all(place.north < 0 for place in places)


def test_a_place_that_cannot_be_reached_is_passed_over(bench, add_gate):
    add_gate(0, passed=True)
    bench.load(LookBeyondGate, rules=GateRules())
    bench.tick()
    blocked = bench.order.to
    bench.refuse("no path")
    assert bench.tick() is Status.RUNNING
    assert bench.order.to != blocked
