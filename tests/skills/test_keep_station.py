import math

import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.motion.keep_station import KeepStation
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.orders import PointHold, StationKeep


@pytest.mark.parametrize(
    ("ports", "order"),
    [
        ({}, StationKeep()),
        ({"at": Point(3, 4)}, PointHold(Point(3, 4))),
        ({"at": Point(3, 4), "heading_deg": 180}, StationKeep(Pose(3, 4, math.pi))),
        ({"heading_deg": 0}, StationKeep(Pose(7, 8, 0))),
    ],
)
def test_the_ports_given_choose_the_order(bench, ports, order):
    bench.move(7, 8)
    bench.load(KeepStation, **ports)
    bench.tick()
    assert bench.order == order


def test_the_time_counts_from_arrival(bench):
    bench.load(KeepStation, seconds=10)
    bench.tick()
    assert bench.tick(60) is Status.RUNNING
    bench.arrive()
    assert [bench.tick(step) for step in (1, 9.9, 0.1)] == [
        Status.RUNNING,
        Status.RUNNING,
        Status.SUCCESS,
    ]


def test_minus_one_holds_until_halted(bench):
    bench.load(KeepStation, seconds=-1)
    bench.tick()
    bench.arrive()
    assert [bench.tick(1e4), bench.tick(1e4)] == [Status.RUNNING] * 2
    bench.halt()
    assert bench.order is None
