import math

from pilothouse.executive.tree import Status
from pilothouse.skills.looking.looked import note_look
from pilothouse.skills.signs.find_unread_side import FindUnreadSide
from pilothouse.world.findings import Placard
from pilothouse.world.geometry import Point


def sides_visited(bench):
    bench.load(FindUnreadSide, target=bench.add("target", 30, 0))
    sides = []
    while bench.tick() is Status.SUCCESS:
        sides.append(round(bench.keys["bearing_deg"]) % 360)
        note_look(bench.task, Point(30, 0), math.radians(sides[-1]))
    return sides


def test_with_no_face_seen_it_goes_all_round_from_the_near_side(bench):
    sides = sides_visited(bench)
    assert (sides[0], sorted(sides)) == (180, [0, 90, 180, 270])


def test_after_one_face_is_read_the_opposite_one_comes_first(bench):
    bench.believe(placards=(Placard(1, 29, 0.2, math.radians(170), "red", "circle"),))
    assert sides_visited(bench) == [350, 260, 80]
