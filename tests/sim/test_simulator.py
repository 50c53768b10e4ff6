import math

import pytest

from pilothouse.sim.faults import Fault, parse_fault
from pilothouse.sim.scene import Scene
from pilothouse.sim.simulator import Simulator
from pilothouse.world.boat_file import load_boat
from pilothouse.world.clock import SimClock
from pilothouse.world.errors import InputError
from pilothouse.world.events import Timeline
from pilothouse.world.messages import ThrusterState
from tests.sim.courses import course, thing

SENSORS = ("gps", "compass", "gyro", "lidar", "camera", "battery", "link")


def run(seed=0, faults=(), camera_on=True, thrust=(200.0, 150.0)):
    """Six seconds under way: every sensor's messages, and the simulator."""
    water = course(wind={"speed": 7}, objects=[thing("a", 25, 3, color="red", drift=1)])
    clock = SimClock()
    simulator = Simulator(water, load_boat(), clock, Timeline(clock), seed, faults)
    simulator.devices.camera.switch(camera_on)
    heard = {name: [] for name in SENSORS}
    for _ in range(60):
        simulator.devices.thrusters.command(ThrusterState(clock.now(), thrust, (0.0, 0.0)))
        clock.advance(0.1)
        simulator.step()
        for name, messages in heard.items():
            messages += getattr(simulator.devices, name).read()
    return heard, simulator


def test_a_seed_fixes_the_run():
    (first, one), (again, same), (other, different) = run(1), run(1), run(2)
    assert first == again
    assert one.hull.motion == same.hull.motion != different.hull.motion
    assert all(first[name] != other[name] for name in ("gps", "compass", "gyro", "lidar", "camera"))


def test_switching_the_camera_off_changes_neither_weather_nor_gps():
    (on, _), (off, _) = run(), run(camera_on=False)
    assert (len(on["camera"]), off["camera"]) == (30, [])
    assert on["gps"] == off["gps"]


@pytest.mark.parametrize("name", ["gps", "lidar", "camera", "link"])
def test_a_fault_silences_one_sensor_for_its_time(name):
    heard, _ = run(faults=[Fault(name, 2, 4)])
    assert [each for each in SENSORS if not any(2 <= m.time < 4 for m in heard[each])] == [name]
    assert {int(message.time) for message in heard[name]} >= {0, 1, 4, 5}


def test_a_dead_port_thruster_turns_the_boat_to_port():
    assert run()[1].hull.motion.heading > 0 > run(0, [Fault("port_thruster", 0)])[1].hull.motion[2]


def test_the_battery_drains_with_thrust():
    idle, full = (1 - run(thrust=(each, each))[0]["battery"][-1].charge for each in (0.0, 420.0))
    assert idle == pytest.approx(200 * 6 / 3600 / 5000)
    assert full == pytest.approx(3200 * 6 / 3600 / 5000, rel=0.1)


def test_objects_follow_their_paths_and_stay_by_their_moorings():
    ferry = thing("ferry", 0, 10, "vessel", path=[(30, 10), (30, 50)], speed=2)
    scene = Scene(course(objects=[ferry, thing("buoy", 50, 0, drift=2)]).objects)
    places, wander = {}, []
    for time in range(300):
        scene.move_to(time)
        places[time] = scene.where("ferry")
        wander.append(math.dist(scene.where("buoy"), (50, 0)))
    assert [places[time] for time in (10, 25, 60, 70)] == [(20, 10), (30, 30), (0, 10), (20, 10)]
    assert 1 < max(wander) <= 2


@pytest.mark.parametrize(
    ("text", "fault"),
    [("gps@60", Fault("gps", 60)), (" Port_Azimuth @ 1.5 : 9 ", Fault("port_azimuth", 1.5, 9))],
)
def test_reads_faults(text, fault):
    assert parse_fault(text, load_boat()) == fault


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gps", "should look like gps@60"),
        ("gps@-5", "should look like"),
        ("gps@nan", "should look like"),
        ("gps@90:60", "ends before it starts"),
        ("lidra@5", "did you mean 'lidar'"),
        ("port_azimuth@5", "boat 'small' has no 'port_azimuth'"),
    ],
)
def test_refuses_bad_faults(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_fault(text, load_boat("small"))
