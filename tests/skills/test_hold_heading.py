import math

from pilothouse.skills.motion.hold_heading import HoldHeading
from pilothouse.world.orders import HeadingHold


def test_orders_the_heading_in_radians(bench):
    bench.load(HoldHeading, heading_deg=-90, speed=0.5)
    bench.tick()
    assert bench.order == HeadingHold(-math.pi / 2, 0.5)
