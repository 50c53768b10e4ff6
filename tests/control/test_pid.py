import pytest

from benchmarks.sea import carry_out, launch, order, rough_weather, sail
from benchmarks.seamanship import cross_track, gps_outage, station_keeping
from pilothouse.control.pid import SURGE, Loop, lqr_gains
from pilothouse.world.boat_file import load_boat
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.orders import HeadingHold, Progress, StationKeep, Waypoint
from pilothouse.world.vessel import Boat

DYNAMICS = load_boat("wamv").dynamics


def test_lqr_gives_the_textbook_gains_of_a_double_integrator():
    assert lqr_gains(2.0, 0.0, [1.0, 0.0]) == pytest.approx([2.0, 2 * 2**0.5])


def test_the_gain_falls_with_speed_as_drag_does_more_of_the_damping():
    loop = Loop(DYNAMICS, SURGE, 1.3, 2.0)
    assert loop.gains(2.0)[1] < 0.7 * loop.gains(0.0)[1]


def test_the_target_moves_no_faster_than_the_thrusters_could_move_the_boat():
    loop = Loop(DYNAMICS, SURGE, 1.3, 2.0)
    loop.effort(2.0, 0.0, 0.0, most=DYNAMICS.inertia[0], dt=0.1)
    assert loop.target == pytest.approx(0.1)


def test_an_effort_that_cannot_be_given_does_not_wind_up():
    free, guarded = Loop(DYNAMICS, SURGE, 1.3, 2.0), Loop(DYNAMICS, SURGE, 1.3, 2.0)
    for _ in range(600):
        free.effort(1.0, 0.9, 0.1, 800, 0.1)
        guarded.unwind(guarded.effort(1.0, 0.9, 0.1, 800, 0.1) - 100, 0.1)
    assert guarded.integral < free.integral / 100


def test_a_boat_three_times_as_heavy_sails_without_tuning():
    fields = load_boat("wamv").model_dump()
    fields["dynamics"] |= {"mass": 850, "yaw_inertia": 2400}
    simulation = launch(Boat.model_validate(fields), **rough_weather(3))
    order(simulation, StationKeep(Pose(25, 10, 1.0)))
    sail(simulation, 90)
    assert simulation.simulator.hull.motion.point.distance_to(Point(25, 10)) < 0.3


@pytest.mark.parametrize("boat", ["wamv", "small"])
def test_a_turn_hardly_overshoots(boat):
    simulation = launch(boat)
    order(simulation, HeadingHold(1.5))
    sail(simulation, 15)
    assert 1.47 < max(pose.heading for _, pose in simulation.track()) < 1.65


def test_station_keeping_in_rough_weather():
    position, heading = station_keeping("wamv", 0).values()
    assert position < 0.3
    assert heading < 3


@pytest.mark.parametrize("boat", ["wamv", "small"])
def test_cross_track_error_in_rough_weather(boat):
    assert cross_track(boat, 0)["cross-track RMS (m)"] < 0.4


def test_buoys_carry_the_boat_through_a_gps_outage():
    assert gps_outage("wamv", 0)["greatest position error (m)"] < 1


@pytest.mark.parametrize("boat", ["wamv", "small"])
@pytest.mark.parametrize("multiple", [0.5, 1.5])
def test_the_boat_is_stable_at_any_gain_that_an_operator_may_set(boat, multiple):
    simulation = launch(boat, wind={"speed": 4})
    for gain in simulation.vehicle.autopilot.gains:
        simulation.vehicle.autopilot.tune(gain, multiple)
    goal = Point(20, 15)
    assert carry_out(simulation, Waypoint(goal)).progress is Progress.ARRIVED
    motions = []
    sail(simulation, 30, lambda: motions.append(simulation.simulator.hull.motion))
    assert (
        max(each.point.distance_to(goal) for each in motions) < simulation.scenario.boat.hull.length
    )
    assert max(abs(each.yaw_rate) for each in motions[-50:]) < 0.8
