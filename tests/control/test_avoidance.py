import pytest

from benchmarks.sea import launch, order, sail
from benchmarks.seamanship import clutter
from pilothouse.control.planning import service
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Line, Point, Pose
from pilothouse.world.orders import (
    Direct,
    HeadingHold,
    PointHold,
    Progress,
    StationKeep,
    VoteWeights,
    Waypoint,
)


def vessel(start, end, speed=1.2, radius=1.2):
    place = {"north": start[0], "east": start[1]}
    return {
        "id": "other",
        "kind": "vessel",
        "radius": radius,
        "path": [end],
        "speed": speed,
    } | place


def cruising(goal):
    simulation = launch()
    order(simulation, Waypoint(goal))
    sail(simulation, 15)
    return simulation


@pytest.mark.parametrize("reacts", [True, False])
def test_a_new_obstacle_changes_the_thrust_within_two_steps_with_the_planner_silent(reacts):
    """Perception and the planner are left out: only the control loop steps."""
    simulation = cruising(Point(200, 0))
    autopilot, model = simulation.vehicle.autopilot, simulation.vehicle.model
    before = sum(autopilot.command.thrust), max(map(abs, autopilot.command.angles))
    spot = model.now.motion.pose.to_world(9, 0 if reacts else 15)
    model.update(glimpses=(MappedObject(0, *spot, 0.5),))
    for _ in range(2):
        autopilot.step()
    swing = max(map(abs, autopilot.command.angles)) - before[1]
    assert (swing > 0.3 or sum(autopilot.command.thrust) < 0.7 * before[0]) == reacts


def test_a_buoy_is_missed_even_if_the_planner_never_answers_again(monkeypatch):
    simulation = launch(objects=[{"id": "b", "kind": "ball", "north": 70, "east": 0}])
    order(simulation, Waypoint(Point(150, 0)))
    sail(simulation, 3)
    monkeypatch.setattr(simulation.vehicle.planner, "step", lambda: None)
    sail(simulation, 60)
    assert simulation.simulator.hull.motion.north > 25
    assert not simulation.simulator.referee.contacts


def test_after_a_false_alarm_the_boat_carries_on_though_its_path_enters_the_channel():
    simulation = launch()
    side = Line(Point(22, -30), Point(22, 30))
    handle = order(simulation, Waypoint(Point(60, 0), channel=(side,)))
    sail(simulation, 6)
    model = simulation.vehicle.model
    model.update(glimpses=(MappedObject(0, *model.now.motion.pose.to_world(7), 0.5),))
    simulation.vehicle.autopilot.step()
    assert "avoiding a hazard" in simulation.timeline.events[-1].text
    assert sail(simulation, 45, lambda: handle.progress is Progress.ARRIVED)


def test_a_planner_that_raises_fails_the_order_and_the_boat_stops(monkeypatch):
    def broken(request):
        raise ZeroDivisionError("a bug")

    monkeypatch.setattr(service, "plan", broken)
    simulation = launch()
    handle = order(simulation, Waypoint(Point(50, 0)))
    sail(simulation, 10)
    assert (handle.progress, handle.reason) == (Progress.FAILED, "no path: a bug")
    assert simulation.simulator.hull.motion.speed < 0.2


@pytest.mark.parametrize(
    "other",
    [
        vessel((90, 0), (-100, 0)),
        vessel((40, -27), (40, 200)),
        vessel((40, 27), (40, -200)),
        vessel((15, 0), (200, 0), speed=0.6),
    ],
    ids=["head on", "from port", "from starboard", "overtaken"],
)
def test_a_vessel_that_does_not_give_way_is_avoided(other):
    simulation = launch(objects=[other])
    handle = order(simulation, Waypoint(Point(90, 10)))
    assert sail(simulation, 150, lambda: handle.progress is Progress.ARRIVED)
    assert not simulation.simulator.referee.contacts


@pytest.mark.parametrize("weight", [10.0, 0.0])
def test_the_weights_decide_whether_a_boat_on_station_makes_way(weight):
    simulation = launch(objects=[vessel((30, 0), (-100, 0))])
    order(simulation, StationKeep())
    simulation.vehicle.autopilot.give(StationKeep(Pose(0, 0, 0)), VoteWeights(avoid=weight))
    sail(simulation, 70)
    assert bool(simulation.simulator.referee.contacts) == (weight == 0)
    assert simulation.simulator.hull.motion.point.distance_to(Point(0, 0)) < 1


@pytest.mark.parametrize("wanted", [HeadingHold(0.3, 2.0), Direct(surge=2.0)])
@pytest.mark.parametrize("boat", ["wamv", "small"])
def test_an_order_with_no_plan_still_stays_inside_the_fence(boat, wanted):
    simulation = launch(boat, fence=[[-40, -40], [-40, 40], [40, 40], [40, -40]])
    order(simulation, wanted)
    sail(simulation, 60)
    assert max(pose.north for _, pose in simulation.track()) > 25
    assert simulation.simulator.referee.fence_breaches == 0


def test_a_boat_at_rest_beside_a_buoy_gets_away():
    simulation = launch("small", objects=[{"id": "b", "kind": "ball", "north": 0, "east": 1.0}])
    order(simulation, Waypoint(Point(6, 3)))
    sail(simulation, 20)
    assert simulation.simulator.hull.motion.point.distance_to(Point(6, 3)) < 1
    assert not simulation.simulator.referee.contacts


# In the small boat's fields it has to wait for traffic among buoys, with the wind on its beam.
@pytest.mark.parametrize(
    ("boat", "seed"), [("wamv", 0), ("wamv", 1), *(("small", n) for n in (9, 11, 43, 127, 137))]
)
def test_cluttered_fields(boat, seed):
    result = clutter(boat, seed)
    assert (result["contacts"], result["fence breaches"], result["not arrived"]) == (0, 0, False)


@pytest.mark.parametrize("side", [-1, 1])
def test_comes_head_to_wind_slowly_with_a_buoy_close_under_its_lee(side):
    def fastest_turn(distance):
        buoy = {"id": "b", "kind": "ball", "north": -1, "east": side * distance}
        simulation = launch(objects=[buoy], wind={"speed": 7, "from_deg": -side * 90})
        order(simulation, PointHold(Point(0, 0)))
        hull, rates = simulation.simulator.hull, []
        sail(simulation, 25, lambda: rates.append(abs(hull.motion.yaw_rate)))
        assert not simulation.simulator.referee.contacts
        assert hull.motion.heading == pytest.approx(-side * 1.57, abs=0.4)
        return max(rates)

    assert fastest_turn(3.2) < 0.75 * fastest_turn(20)
