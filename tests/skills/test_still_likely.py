from pilothouse import Status
from pilothouse.skills.objects.still_likely import StillLikely


def test_drops_the_task_when_the_object_grows_unlikely(bench):
    buoy = bench.add("marker", 20, 0, "orange")
    bench.load(StillLikely, object=buoy, kind="marker", color="orange")
    assert bench.tick() is Status.SUCCESS
    bench.change(buoy, color="green")
    assert bench.tick() is Status.FAILURE
    assert bench.task.drop_reason == "object 1 now looks like a green marker"


def test_a_long_shot_is_kept_while_nothing_changes(bench):
    bench.load(StillLikely, object=bench.add("totem", 20, 0), kind="light_tower")
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["chance"] < 0.1
