import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.signs.dock_in_bay import DockInBay
from pilothouse.world.findings import Bay
from pilothouse.world.geometry import Pose

BAY = Bay(Pose(30, 0, 0), 4, 6)


def test_stops_short_of_the_far_end_and_stays(bench):
    bench.load(DockInBay, bay=BAY, seconds=10)
    bench.tick()
    assert bench.order.at == pytest.approx((36 - 0.9 * 4.9, 0, 0))
    bench.move(32, 0)
    bench.arrive()
    assert [bench.tick(6) for _ in range(3)] == [Status.RUNNING, Status.RUNNING, Status.SUCCESS]


def test_the_time_starts_again_if_the_boat_is_blown_out(bench):
    bench.load(DockInBay, bay=BAY, seconds=10)
    bench.tick()
    bench.arrive()
    for north in (32, 28, 32, 32):
        bench.move(north, 0)
        assert bench.tick(6) is Status.RUNNING


def test_no_time_counts_while_the_lidar_shows_the_boat_off_the_middle(bench):
    bench.load(DockInBay, bay=BAY, seconds=10)
    bench.tick()
    bench.move(32, 0)
    bench.arrive()
    bench.believe(bays=(Bay(Pose(30, 0.9, 0), 4, 6),))
    assert [bench.tick(6) for _ in range(4)] == [Status.RUNNING] * 4
