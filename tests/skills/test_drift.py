from pilothouse.executive.tree import Status
from pilothouse.skills.motion.drift import Drift
from pilothouse.world.orders import Stop


def test_stops_the_thrusters_for_a_time(bench):
    bench.load(Drift, seconds=3)
    bench.tick()
    assert bench.order == Stop()
    bench.arrive()
    assert [bench.tick(), bench.tick(3)] == [Status.RUNNING, Status.SUCCESS]
