"""Every order, judged on the simulated boat's true motion in wind and current."""

import math
from itertools import pairwise

import pytest

from benchmarks.sea import carry_out, launch, order, rough_weather, sail
from pilothouse.world import orders
from pilothouse.world.geometry import Line, Point, Pose, wrap
from pilothouse.world.orders import Progress

BOATS = ["wamv", "wamv_h", "wamv_t", "wamv_x", "small"]
BREEZE = {"wind": {"speed": 4, "from_deg": 70}, "current": {"speed": 0.1, "toward_deg": 10}}


def truth(simulation):
    return simulation.simulator.hull.motion


def length(simulation):
    return simulation.scenario.boat.hull.length


def degrees_off(heading, wanted):
    return abs(math.degrees(wrap(heading - wanted)))


def arrive(simulation, wanted, seconds=200):
    handle = carry_out(simulation, wanted, seconds)
    assert handle.progress is Progress.ARRIVED, handle.reason
    assert not simulation.simulator.referee.contacts
    return handle


def post(name, north, east, radius=0.2):
    return {"id": name, "kind": "post", "north": north, "east": east, "radius": radius}


def test_stop_cuts_the_thrust():
    simulation = launch()
    order(simulation, orders.HeadingHold(0.0, 1.5))
    sail(simulation, 8)
    order(simulation, orders.Stop())
    sail(simulation, 0.1)
    assert simulation.vehicle.autopilot.command.thrust == (0.0, 0.0)
    assert truth(simulation).surge > 1.0


@pytest.mark.parametrize("boat", BOATS)
def test_every_shipped_boat_reaches_a_waypoint_behind_it(boat):
    simulation = launch(boat, **rough_weather(1))
    goal = Point(-5 * length(simulation), 3 * length(simulation))
    arrive(simulation, orders.Waypoint(goal))
    assert truth(simulation).point.distance_to(goal) < 0.6 * length(simulation)


def test_a_waypoints_speed_is_kept():
    simulation = launch()
    order(simulation, orders.Waypoint(Point(100, 0), speed=0.8))
    sail(simulation, 30)
    assert truth(simulation).surge == pytest.approx(0.8, abs=0.1)


@pytest.mark.parametrize("boat", ["wamv", "wamv_x"])
def test_crab_holds_the_heading_all_the_way(boat):
    simulation = launch(boat, **BREEZE)
    arrive(simulation, orders.Crab(Point(0, 15), 0.0))
    assert max(degrees_off(pose.heading, 0.0) for _, pose in simulation.track()) < 8
    assert truth(simulation).point.distance_to(Point(0, 15)) < 0.7


def test_a_boat_that_cannot_sway_refuses_to_crab():
    handle = carry_out(launch("small"), orders.Crab(Point(0, 5), 0.0))
    assert handle.progress is Progress.FAILED
    assert "cannot sway in differential mode" in handle.reason


@pytest.mark.parametrize("boat", BOATS)
def test_point_hold_turns_into_the_weather(boat):
    simulation = launch(boat, wind={"speed": 8, "from_deg": 60})
    order(simulation, orders.PointHold(Point(0, 0)))
    sail(simulation, 60)
    assert truth(simulation).point.distance_to(Point(0, 0)) < 0.5
    assert degrees_off(truth(simulation).heading, math.radians(60)) < 30


@pytest.mark.parametrize("boat", ["wamv", "small"])
def test_heading_hold(boat):
    simulation = launch(boat, **rough_weather(2))
    arrive(simulation, orders.HeadingHold(2.0, 1.0))
    sail(simulation, 15)
    assert degrees_off(truth(simulation).heading, 2.0) < 3
    assert truth(simulation).surge == pytest.approx(1.0, abs=0.15)


def test_direct_gives_body_velocities():
    simulation = launch("wamv_x")
    order(simulation, orders.Direct(surge=0.5, sway=-0.3, yaw_rate=0.05))
    sail(simulation, 20)
    assert truth(simulation)[3:6] == pytest.approx((0.5, -0.3, 0.05), abs=0.05)


@pytest.mark.parametrize("clockwise", [True, False])
@pytest.mark.parametrize("boat", ["wamv", "small"])
def test_circle_goes_all_the_way_round_past_something_on_the_arc(boat, clockwise):
    size = {"wamv": 4.9, "small": 1.6}[boat]
    centre, radius = Point(6 * size, 0), 2 * size
    objects = [post("totem", *centre), post("in_the_way", 8 * size, 0)]
    simulation = launch(boat, objects=objects, **BREEZE)
    arrive(simulation, orders.Circle(centre, radius, clockwise))
    bearings = [centre.bearing_to(pose.point) for _, pose in simulation.track()]
    swept = sum(map(wrap, (b - a for a, b in pairwise(bearings))))
    assert (swept if clockwise else -swept) >= math.tau - 0.05


def berth(centre, beam, depth):
    """Posts down both sides and across the head of a bay that opens to the south."""
    rows = [centre.north + depth * (share / 6 - 0.5) for share in range(7)]
    places = [(north, centre.east + side * beam / 2) for north in rows for side in (-1, 1)]
    places += [(centre.north + 0.75 * depth, centre.east + beam * k / 4) for k in (-1, 0, 1)]
    return [post(f"p{index}", *place, 0.1) for index, place in enumerate(places)]


@pytest.mark.parametrize(
    ("boat", "beam", "depth"), [("wamv", 4.2, 6.0), ("wamv_h", 4.2, 6.0), ("small", 1.7, 2.4)]
)
def test_dock_enters_a_narrow_berth_and_a_waypoint_leaves_it(boat, beam, depth):
    at = Pose(4 * depth, 2 * depth, 0.0)
    simulation = launch(boat, objects=berth(at, beam, depth), wind={"speed": 2, "from_deg": 20})
    docked = arrive(simulation, orders.Dock(at))
    sail(simulation, 5)
    assert truth(simulation).point.distance_to(at.point) < beam / 6
    assert degrees_off(truth(simulation).heading, 0.0) < 6
    docked.release()
    arrive(simulation, orders.Waypoint(Point(0, 0)))


def test_docking_does_not_switch_avoidance_off():
    at = Pose(24, 0, 0.0)
    simulation = launch(objects=[*berth(at, 4.2, 6.0), post("moored", 24, 0, 0.4)])
    handle = carry_out(simulation, orders.Dock(at))
    assert handle.progress is Progress.FAILED
    assert "in the way of the berth" in handle.reason
    assert not simulation.simulator.referee.contacts


def test_stand_off_faces_the_target_from_the_side_asked_for():
    target = Point(25, 0)
    simulation = launch(objects=[post("tower", *target, 1.0)], **BREEZE)
    arrive(simulation, orders.StandOff(target, 10, bearing=math.pi / 2))
    assert truth(simulation).point.distance_to(Point(25, 10)) < 0.7
    assert degrees_off(truth(simulation).heading, -math.pi / 2) < 8


def test_keep_in_view_points_the_named_camera():
    simulation = launch(**BREEZE)
    arrive(simulation, orders.KeepInView(Point(30, 0), Point(10, 0), "starboard"))
    assert degrees_off(truth(simulation).heading + math.radians(65), 0.0) < 8


def test_a_waypoint_crosses_its_lines_forwards_and_in_order():
    lines = (Line(Point(20, 25), Point(20, 35)), Line(Point(45, -10), Point(55, -10)))
    simulation = launch(**BREEZE)
    arrive(simulation, orders.Waypoint(Point(50, -25), through=lines))
    points = [pose.point for _, pose in simulation.track()]
    crossings = [
        (index, way)
        for a, b in pairwise(points)
        for index, line in enumerate(lines)
        if (way := line.crossing(a, b))
    ]
    assert crossings == [(0, 1), (1, 1)]


@pytest.mark.parametrize(
    ("wanted", "reason"),
    [
        (orders.Waypoint(Point(math.nan, 0)), "not finite"),
        (orders.Waypoint(Point(5, 0), speed=-1), "speed must be above zero"),
        (orders.Circle(Point(5, 0), 0), "radius must be above zero"),
        (orders.KeepInView(Point(5, 0), Point(0, 0), "bwo"), "did you mean 'bow'"),
        ("north", "is not an order"),
    ],
)
def test_a_senseless_order_fails_at_once_with_the_reason(wanted, reason):
    handle = order(launch(), wanted)
    assert handle.progress is Progress.FAILED
    assert reason in handle.reason


def test_releasing_an_old_order_leaves_the_newer_one_in_force():
    simulation = launch()
    old = order(simulation, orders.HeadingHold(1.0))
    order(simulation, orders.HeadingHold(-1.0))
    old.release()
    sail(simulation, 20)
    assert degrees_off(truth(simulation).heading, -1.0) < 3
