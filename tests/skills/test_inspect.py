from pilothouse import Status, orders
from pilothouse.skills.objects.inspect import Inspect


def far_buoy(bench):
    buoy = bench.add("marker", 25, 0, "red")
    bench.change(buoy, from_afar=True)
    return buoy


def test_goes_toward_it_until_a_camera_has_had_a_close_look(bench):
    buoy = far_buoy(bench)
    bench.load(Inspect, object=buoy)
    assert bench.tick() is Status.RUNNING
    assert bench.order == orders.StandOff(buoy.point, bench.world.look_distance)
    bench.change(buoy, from_afar=False)
    assert bench.tick() is Status.SUCCESS


def test_what_cannot_be_reached_is_not_tried_again(bench):
    bench.load(Inspect, object=far_buoy(bench))
    bench.tick()
    bench.refuse("no path")
    assert [bench.tick(), bench.tick()] == [Status.RUNNING, Status.SUCCESS]
