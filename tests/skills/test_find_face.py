import math

from pilothouse.executive.tree import Status
from pilothouse.skills.signs.find_face import FindFace
from pilothouse.world.findings import Placard
from pilothouse.world.geometry import Point

FACES = (
    Placard(1, 29, 0, math.pi, "blue", "circle"),
    Placard(2, 31, 0, 0.0, "red", "triangle"),
    Placard(3, 10, 0, math.pi, "green", "circle"),
)


def test_gives_a_station_square_in_front_of_the_right_face(bench):
    bench.believe(placards=FACES)
    bench.load(FindFace, target=bench.add("target", 30, 0), match="right", color="red", distance=5)
    assert bench.tick() is Status.SUCCESS
    assert (bench.keys["station"], abs(bench.keys["heading_deg"])) == (Point(36, 0), 180)
    assert bench.keys["shown_shape"] == "triangle"


def test_a_placard_elsewhere_is_not_a_face(bench):
    bench.believe(placards=FACES)
    target = bench.add("target", 30, 0)
    bench.load(FindFace, target=target, match="possible", color="green", distance=5)
    assert bench.tick() is Status.FAILURE
    assert "no face could show a green symbol" in bench.reason
