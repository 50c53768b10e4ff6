from pilothouse.competitions.robotx_2018.navigation_gates.task import navigation_gates
from pilothouse.competitions.vrx.follow_path.task import follow_path
from pilothouse.competitions.vrx.station_keeping.task import station_keeping
from pilothouse.competitions.vrx.wayfinding.task import wayfinding
from pilothouse.executive.task import NotReady, Ready


def test_navigation_gates_waits_for_a_pair(bench):
    assert bench.check(navigation_gates) == NotReady("no gate seen")
    bench.add("marker", 25, -5, "red")
    assert bench.check(navigation_gates).look_from


def test_with_both_gates_seen_it_opens_with_the_upstream_one(bench, add_gate):
    bench.move(100, 0)
    add_gate(90)
    start = add_gate(40)
    offer = bench.check(navigation_gates)
    assert offer.bindings["start_gate"] == start
    assert offer.entry.north < 40
    assert offer.points == 100


def test_one_gate_is_not_trusted_until_the_water_behind_it_is_seen(bench, add_gate):
    add_gate(-15)
    looks = []
    while isinstance(answer := bench.check(navigation_gates), NotReady) and len(looks) < 5:
        assert "another may come before it" in answer.reason
        looks.append(answer.look_from[0])
        bench.move(*looks[-1])
    assert isinstance(answer, Ready)
    assert {place.north < -15 for place in looks} == {True}


def test_a_colourless_gate_is_worth_less(bench, add_gate):
    add_gate(40, colors=("unknown", "unknown"))
    add_gate(90, colors=("unknown", "unknown"))
    assert "not its colours" in bench.check(navigation_gates).reason
    bench.move(30, 0)
    bench.move(80, 0)
    assert bench.check(navigation_gates).points == 70


def test_buoys_of_one_colour_or_too_far_apart_are_no_gate(bench, add_gate):
    add_gate(40, colors=("red", "red"))
    add_gate(90, width=20)
    assert isinstance(bench.check(navigation_gates), NotReady)


def test_follow_path_opens_at_the_white_buoy_and_offers_what_there_is_time_for(bench, add_gate):
    add_gate(10, width=20)
    first = add_gate(-25, colors=("red", "white"), width=20)
    assert bench.check(follow_path).bindings["first_gate"] == first
    assert bench.check(follow_path, time_left=60).points < bench.check(follow_path).points


def test_wayfinding_takes_the_shortest_route(bench):
    waypoints = [{"north": north, "east": 0} for north in (30, -10, 60)]
    route = bench.check(wayfinding, waypoints=waypoints).bindings["route"]
    assert [pose.north for pose in route] == [-10, 30, 60]


def test_station_keeping_lasts_as_long_as_the_mission(bench):
    offer = bench.check(station_keeping, time_left=120, goal={"north": 5, "east": 0})
    assert offer.bindings["hold_for"] == 120
