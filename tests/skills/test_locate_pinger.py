import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.acoustics.locate_pinger import LocatePinger
from pilothouse.world.geometry import Point


@pytest.fixture(autouse=True)
def _loaded(bench):
    area = [Point(10, -20), Point(10, 20), Point(50, 20), Point(50, -20)]
    bench.load(LocatePinger, area=area, frequency_khz=30, listening_range=8)
    bench.tick()


def test_settles_only_once_bearings_cross(bench, ping):
    assert {ping(35, 8) for _ in range(15)} == {Status.RUNNING}
    for _ in range(3):
        bench.move(*bench.keys["post"])
        if Status.SUCCESS in (ping(35, 8) for _ in range(4)):
            break
    else:
        pytest.fail("it never settled")
    assert bench.keys["estimate"].distance_to(Point(35, 8)) < 0.7


def test_another_frequency_is_not_heard(bench, ping):
    ping(35, 8, frequency_khz=32)
    assert bench.keys["estimate"] == bench.keys["post"] == Point(30, 0)
