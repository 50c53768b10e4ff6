import math

from pilothouse.skills.motion.enter_berth import EnterBerth
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.orders import Dock


def test_orders_docking(bench):
    bench.load(EnterBerth, at=Point(30, 0), heading_deg=180, run_in=8)
    bench.tick()
    assert bench.order == Dock(Pose(30, 0, math.pi), 8)
