import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.acoustics.follow_pinger import FollowPinger
from pilothouse.world.geometry import Point
from pilothouse.world.orders import HeadingHold, Waypoint


def test_steers_for_the_pinger_and_succeeds_over_it(bench, ping):
    bench.load(FollowPinger, frequency_khz=30, depth=2, within=1.5)
    bench.tick()
    for north in range(30):
        bench.move(north, 0)
        assert ping(32, 0) is Status.RUNNING
    assert bench.order.to.distance_to(Point(32, 0)) < 1.5
    bench.move(31.5, 0)
    assert Status.SUCCESS in (ping(32, 0) for _ in range(3))


@pytest.mark.parametrize(("buoy_east", "kind"), [(30, HeadingHold), (1, Waypoint)])
def test_a_chase_is_planned_only_among_buoys(bench, ping, buoy_east, kind):
    bench.add("ball", 8, buoy_east)
    bench.load(FollowPinger, frequency_khz=30, depth=2, speed=1)
    bench.tick()
    ping(20, 0)
    assert isinstance(bench.order, kind)


def test_fails_after_a_silence(bench):
    bench.load(FollowPinger, frequency_khz=30, patience=10)
    assert [bench.tick(8) for _ in range(3)][1:] == [Status.RUNNING, Status.FAILURE]
    assert "no ping at 30 kHz" in bench.reason
