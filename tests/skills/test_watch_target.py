from pilothouse.skills.motion.watch_target import WatchTarget
from pilothouse.world.geometry import Point
from pilothouse.world.orders import KeepInView


def test_watches_from_where_the_boat_is(bench):
    bench.move(2, 3)
    bench.load(WatchTarget, target=Point(30, 0), camera="Port")
    bench.tick()
    assert bench.order == KeepInView(Point(30, 0), Point(2, 3), "port")
