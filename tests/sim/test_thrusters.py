import math

import pytest

from pilothouse.sim.thrusters import SimThrusters
from pilothouse.world.boat_file import load_boat
from pilothouse.world.clock import SimClock
from pilothouse.world.messages import ThrusterState


@pytest.fixture
def drive():
    """The WAM-V's pods: 420 N ahead and 300 astern, 85 degrees each way at 90 a second."""
    clock = SimClock()
    thrusters = SimThrusters(load_boat("wamv"), clock)

    def run(seconds, thrust=None, degrees=(0, 0), faults=()):
        for _ in range(round(seconds * 10)):
            if thrust:
                thrusters.command(ThrusterState(0.0, thrust, tuple(map(math.radians, degrees))))
            clock.advance(0.1)
            thrusters.step(0.1, frozenset(faults))
        feedback = thrusters.feedback()
        return (*feedback.thrust, *map(math.degrees, feedback.angles))

    return run


def test_thrust_and_angles_stop_at_their_limits(drive):
    assert drive(5, (9000, -9000), (170, -170)) == pytest.approx((420, -300, 85, -85))


def test_large_changes_are_rate_limited(drive):
    assert drive(0.2, (420, -300), (80, -80)) == pytest.approx((168, -168, 18, -18))


def test_small_changes_lag(drive):
    port, _, angle, _ = drive(0.2, (50, 0), (5, 0))
    assert (port, angle) == pytest.approx((50 * (1 - math.exp(-1)), 5 * (1 - math.exp(-2))))


def test_thrust_stops_when_commands_do(drive):
    drive(3, (200, 200))
    assert drive(0.3)[:2] == (200, 200)
    assert drive(3)[:2] == (0, 0)


def test_garbled_commands_count_as_none(drive):
    drive(3, (200, 200))
    assert drive(3, (math.nan, 200))[:2] == (0, 0)


def test_a_failed_thruster_stops_and_a_failed_azimuth_sticks(drive):
    drive(3, (200, 200), (30, 30))
    faults = ("port_thruster", "starboard_azimuth")
    assert drive(3, (100, 100), (-10, -10), faults) == pytest.approx((0, 100, -10, 30))
    assert drive(3, (100, 100), (-10, -10)) == pytest.approx((100, 100, -10, -10))
