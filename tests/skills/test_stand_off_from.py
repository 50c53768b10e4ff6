import math

from pilothouse.skills.motion.stand_off_from import StandOffFrom
from pilothouse.world.geometry import Point
from pilothouse.world.orders import StandOff


def test_orders_a_stand_off_on_a_bearing(bench):
    bench.load(StandOffFrom, target=Point(30, 0), distance=10, bearing_deg=180)
    bench.tick()
    assert bench.order == StandOff(Point(30, 0), 10, math.pi)
