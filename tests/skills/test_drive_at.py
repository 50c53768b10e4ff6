import math

from pilothouse.skills.motion.drive_at import DriveAt
from pilothouse.world.orders import Direct


def test_orders_body_velocities(bench):
    bench.load(DriveAt, surge=1, sway=-0.2, yaw_rate_deg=18)
    bench.tick()
    assert bench.order == Direct(1, -0.2, math.pi / 10)
