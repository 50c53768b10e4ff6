from pilothouse.skills.motion.set_throttle import SetThrottle
from pilothouse.world.orders import Throttle


def test_orders_open_loop_effort(bench):
    bench.load(SetThrottle, surge=0.5, yaw=-1)
    bench.tick()
    assert bench.order == Throttle(0.5, 0, -1)
