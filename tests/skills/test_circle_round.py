import pytest

from pilothouse.skills.motion.circle_round import CircleRound
from pilothouse.world.beliefs import Capability
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Circle


def test_the_radius_comes_from_the_boat_unless_given(bench):
    bench.model.update(vehicle=Capability(length=1.2, beam=0.7))
    bench.load(CircleRound, centre=Point(9, 9), clockwise=False)
    bench.tick()
    assert bench.order == Circle(Point(9, 9), pytest.approx(1.82), clockwise=False)
    bench.load(CircleRound, radius=6, centre=Point(9, 9))
    bench.tick()
    assert bench.order.radius == 6
