import numpy as np
import pytest

from pilothouse.executive.search import Search
from pilothouse.world.area import Area
from pilothouse.world.beliefs import Coverage, World
from pilothouse.world.geometry import Point

AREA = Area((Point(0, 0), Point(0, 230), Point(230, 230), Point(230, 0)))


def seen_but_for(hole):
    grid = (Point(north, east) for north in range(0, 235, 5) for east in range(0, 235, 5))
    views = tuple(each for each in grid if each.distance_to(hole) > 42)
    return World(AREA, coverage=Coverage(32.0, views))


@pytest.mark.parametrize("hole", np.random.default_rng(0).uniform(20, 210, (12, 2)).tolist())
def test_water_beyond_every_view_is_searched_wherever_it_lies(hole):
    lookout = Search(()).next_lookout(seen_but_for(Point(*hole)), (), None)
    assert lookout.place.distance_to(Point(*hole)) < 40


def test_water_that_cannot_be_reached_is_soon_given_up():
    search, world = Search(()), World(AREA, coverage=Coverage(32.0, (Point(0, 0),)))
    tries = 0
    while lookout := search.next_lookout(world, (), None):
        search.tried(lookout)
        tries += 1
    assert 30 < tries < 50
