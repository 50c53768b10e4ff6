from pilothouse.executive.tree import Status
from pilothouse.skills.looking.find_nearest_buoy import FindNearestBuoy
from pilothouse.world.geometry import Point


def test_gives_the_nearest_to_the_place_that_stays_put(bench):
    bench.load(FindNearestBuoy, to=Point(30, 0))
    assert bench.tick() is Status.FAILURE
    bench.add("ball", 2, 0)
    bench.change(bench.add("vessel", 30, 1), velocity_north=1.0)
    buoy = bench.add("ball", 27, 0)
    assert (bench.tick(), bench.keys["object"]) == (Status.SUCCESS, buoy)
