import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from pilothouse.perception.channel import channel_walls
from pilothouse.world.geometry import Line, Point


def line(*numbers):
    return Line(Point(*numbers[:2]), Point(*numbers[2:]))


def wall(*corners):
    return tuple(line(*corners[index], *corners[index + 1]) for index in range(len(corners) - 1))


def points(*places):
    return [Point(*place) for place in places]


ENTRANCE, END = line(0, -5, 0, 5), line(30, -5, 30, 5)
PORT, STARBOARD = wall((0, -5), (30, -5)), wall((0, 5), (30, 5))


def test_two_gates_alone_give_straight_sides():
    assert channel_walls(ENTRANCE, END) == PORT + STARBOARD


def test_walls_follow_the_buoys_round_a_bend():
    port, starboard = [(12, -4), (23, 2)], [(10, 6), (17, 10)]
    walls = channel_walls(ENTRANCE, line(31, 11, 22, 16), points(*port, *starboard))
    assert walls == wall((0, -5), *port, (31, 11)) + wall((0, 5), *starboard, (22, 16))


def test_uneven_rows():
    port, starboard = [(7, -6), (15, -7), (23, -6)], [(14, 6)]
    walls = channel_walls(ENTRANCE, END, points(*starboard, *port))
    assert walls == wall((0, -5), *port, (30, -5)) + wall((0, 5), *starboard, (30, 5))


def test_a_side_that_a_missing_buoy_leaves_open_is_straight():
    walls = channel_walls(ENTRANCE, END, points((15, -7)))
    assert walls == wall((0, -5), (15, -7), (30, -5)) + STARBOARD


def test_collinear_and_duplicate_buoys():
    buoys = points((10, -5), (10, -5), (10.01, -5), (20, -5), (0, -5), (30, 5))
    walls = channel_walls(ENTRANCE, END, buoys)
    assert walls == wall((0, -5), (10, -5), (20, -5), (30, -5)) + STARBOARD


@pytest.mark.parametrize("place", [(15, 0), (15, -1), (15, -18), (-4, -6), (34, 6)])
def test_buoys_in_the_fairway_or_away_from_the_leg_make_no_wall(place):
    assert channel_walls(ENTRANCE, END, points(place), clearance=2) == PORT + STARBOARD


def test_a_buoy_behind_a_row_is_trimmed_away():
    walls = channel_walls(ENTRANCE, END, points((15, -5), (14, -14)))
    assert walls == wall((0, -5), (15, -5), (30, -5)) + STARBOARD


def test_gates_that_share_a_buoy_have_one_wall():
    assert channel_walls(ENTRANCE, line(10, 5, 0, 5)) == wall((0, -5), (10, 5))


@pytest.mark.parametrize("end", [line(30, 5, 30, -5), line(0, 10, 0, 20), ENTRANCE])
def test_gates_that_enclose_no_water_have_no_walls(end):
    assert channel_walls(ENTRANCE, end) == ()


# Whole metres, so that collinear, cocircular and duplicate points are common.
places = st.builds(Point, st.integers(-5, 35), st.integers(-15, 15))


@given(st.builds(Line, places, places), st.lists(places, max_size=12))
def test_no_wall_is_a_gate_or_blocks_the_way(end, buoys):
    walls = channel_walls(ENTRANCE, end, buoys)
    way = shapely.LineString([ENTRANCE.centre.point, end.centre.point])
    for each in walls:
        assert set(each) not in (set(ENTRANCE), set(end))
        assert not shapely.LineString(each).intersects(way)
    assert channel_walls(ENTRANCE, end, buoys[::-1]) == walls
