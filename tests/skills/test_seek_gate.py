import pytest

from pilothouse import Point, Status
from pilothouse.skills.gates.gate import GateRules, put_behind
from pilothouse.skills.gates.seek_gate import SeekGate
from pilothouse.world.orders import StandOff, Waypoint


def seek(bench, **ports):
    bench.load(SeekGate, rules=GateRules(), **ports)
    return bench.tick()


def test_gives_the_start_gate_then_the_end_gate_then_finishes(bench, add_gate):
    for gate in [add_gate(20), add_gate(70)]:
        assert seek(bench) is Status.SUCCESS
        assert (bench.keys["gate"], bench.keys["finished"]) == (gate, False)
        put_behind(bench.task, gate, passed=True)
    assert seek(bench) is Status.SUCCESS
    assert (bench.keys["finished"], bench.keys["buoys_seen"]) == (True, 4)
    assert bench.keys["chance"] > 0.99


def test_an_end_gate_that_was_passed_first_does_not_count(bench, add_gate):
    start, end = add_gate(20), add_gate(70, passed=True)
    for gate in (start, end):
        seek(bench)
        assert (bench.keys["gate"], bench.keys["chance"] < 0.01) == (gate, True)
        put_behind(bench.task, gate, passed=True)


def test_looks_ahead_for_an_end_gate_that_is_not_on_the_map(bench, add_gate):
    for north in range(-80, 1, 20):
        bench.move(north, 0)
    add_gate(5, passed=True)
    assert seek(bench) is Status.RUNNING
    assert isinstance(bench.order, Waypoint)
    assert bench.order.to.north > 30


def test_a_place_that_cannot_be_reached_is_passed_over(bench, add_gate):
    add_gate(5, passed=True)
    seek(bench)
    first = bench.order.to
    bench.refuse("no path")
    bench.tick(5)
    assert bench.order.to != first


@pytest.mark.parametrize("kind", ["ball", "vessel"])
def test_a_buoy_in_the_right_place_is_the_partner_whatever_its_kind(bench, add_gate, kind):
    add_gate(5, passed=True)
    ids = (bench.add(kind, 50, -5, "red").id, bench.add("marker", 50, 5, "green").id)
    for each in bench.world.objects.values():
        bench.change(each, kind_confidence=0.95, color_confidence=0.95)
    seek(bench)
    assert bench.keys["gate"].ids == ids


def test_a_lone_buoy_whose_colour_seems_wrong_from_afar_is_inspected(bench, add_gate):
    add_gate(5, passed=True)
    lone = bench.add("marker", 55, -5, "black")
    bench.change(lone, from_afar=True, color_confidence=0.9)
    for north in range(-100, 130, 20):
        for east in range(-90, 100, 20):
            bench.move(north, east)
    assert seek(bench, may_search=False) is Status.RUNNING
    assert bench.order == StandOff(Point(55, -5), bench.world.look_distance)


def test_with_no_gate_in_sight_the_task_goes_back_to_the_search(bench):
    assert seek(bench) is Status.FAILURE
    assert "somewhere else" in bench.task.drop_reason
