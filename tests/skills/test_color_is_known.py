from pilothouse.executive.tree import Status
from pilothouse.skills.looking.color_is_known import ColorIsKnown


def test_follows_the_map_and_not_the_copy_that_it_was_given(bench):
    buoy = bench.add("ball", 10, 0)
    bench.load(ColorIsKnown, object=buoy)
    assert bench.tick() is Status.FAILURE
    bench.change(buoy, color="blue")
    assert (bench.tick(), bench.keys["color"]) == (Status.SUCCESS, "blue")
