import pytest

from pilothouse import Point
from pilothouse.competitions.robotx_2018.obstacle_field.corners import ObstacleField
from pilothouse.competitions.robotx_2018.obstacle_field.cross_field import CrossField
from pilothouse.competitions.robotx_2018.obstacle_field.watch_sides import WatchSides

FIELD = ObstacleField((1, 2, 3, 4), (Point(10, -20), Point(10, 20), Point(50, 20), Point(50, -20)))


def sail(bench, *places):
    bench.load(WatchSides, field=FIELD)
    for place in [(0, 0), *places]:
        bench.move(*place)
        bench.tick()


def test_a_boat_that_came_in_by_one_side_has_only_to_leave_by_the_other(bench):
    sail(bench, (10, 0), (15, 0), (20, 15))
    bench.load(CrossField, field=FIELD)
    bench.tick()
    assert [line.centre.north for line in bench.order.through] == [50]


@pytest.mark.parametrize("stray", [(30, 19.5), (30, 25)], ids=["near a side", "out by a side"])
def test_a_boat_that_may_have_left_by_another_side_has_not_come_from_the_first(bench, stray):
    sail(bench, (20, 0), stray, (30, 0), (55, 0))
    assert not bench.task.notes.get("crossed")


def test_leaving_by_the_far_side_is_a_crossing(bench):
    sail(bench, (20, 0), (50, 0), (55, 0))
    assert bench.task.notes["crossed"]


def test_the_way_in_is_found_from_the_track_if_the_boat_is_inside_already(bench):
    for north in range(6, 31, 6):
        bench.move(north, 0)
    bench.load(WatchSides, field=FIELD)
    bench.tick()
    assert FIELD.sides[bench.task.notes["entered_by"]].centre.north == 10
