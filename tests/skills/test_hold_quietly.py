import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.acoustics.hold_quietly import HoldQuietly
from pilothouse.world.findings import Structure
from pilothouse.world.geometry import Point
from pilothouse.world.orders import PointHold, StationKeep, Stop


@pytest.fixture
def stopped(bench):
    bench.load(HoldQuietly, seconds=10)
    assert (bench.tick(30), bench.order) == (Status.RUNNING, StationKeep())
    bench.arrive()
    return bench


def test_idles_once_stopped_and_counts_from_then(stopped):
    assert (stopped.tick(), stopped.order) == (Status.RUNNING, Stop())
    assert [stopped.tick(6), stopped.tick(6)] == [Status.RUNNING, Status.SUCCESS]


def test_motors_back_at_the_end_of_its_leash_and_idles_again(stopped):
    stopped.tick()
    stopped.move(6, 0)
    stopped.tick()
    assert stopped.order == PointHold(Point(0, 0))
    stopped.move(0, 0)
    stopped.arrive()
    stopped.tick()
    assert stopped.order == Stop()


@pytest.mark.parametrize("hazard", ["buoy", "dock"])
def test_does_not_drift_near_a_hazard(stopped, hazard):
    if hazard == "buoy":
        stopped.add("ball", 0, 4)
    else:
        stopped.believe(structures=(Structure(1, (Point(-30, 4), Point(30, 4), Point(0, 9))),))
    stopped.tick()
    assert stopped.order == StationKeep()
