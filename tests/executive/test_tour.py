import random
from itertools import pairwise, permutations

import pytest

from pilothouse.executive.tour import Tour
from pilothouse.world.geometry import Point

HOME = Point(0, 0)


def length(places):
    return sum(one.distance_to(other) for one, other in pairwise([HOME, *places]))


def test_tours_are_nearly_the_shortest():
    chance, excess = random.Random(1), []
    for _ in range(20):
        stops = {n: Point(chance.uniform(-90, 90), chance.uniform(-90, 90)) for n in range(6)}
        tour = Tour()
        tour.plan(HOME, stops)
        assert sorted(tour.order) == list(stops)
        assert tour.length == pytest.approx(length(map(stops.get, tour.order)))
        excess.append(tour.length / min(map(length, permutations(stops.values()))))
    assert sum(excess) / len(excess) < 1.03


def test_keeps_its_order_when_another_is_no_better():
    tour, stops = Tour(), {"north": Point(50, 0), "south": Point(-50, 0)}
    tour.plan(Point(5, 0), stops)
    tour.plan(Point(-0.2, 0), stops)
    assert tour.order == ["north", "south"]
    tour.plan(Point(-9, 0), stops)
    assert tour.order == ["south", "north"]
