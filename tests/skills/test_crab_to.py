import math

from pilothouse.executive.tree import Status
from pilothouse.skills.motion.crab_to import CrabTo
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Crab


def test_orders_a_passage_with_the_heading_held(bench):
    bench.load(CrabTo, to=Point(0, 10), heading_deg=180)
    assert bench.tick() is Status.RUNNING
    assert bench.order == Crab(Point(0, 10), math.pi)
