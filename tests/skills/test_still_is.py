from pilothouse.executive.nodes.still_is import StillIs
from pilothouse.executive.tree import Status


def test_drops_the_task_when_the_object_is_relabelled(bench):
    tower = bench.add("light_tower", 20, 0)
    bench.load(StillIs, object=tower, kind="light_tower")
    bench.change(tower, kind="unknown")
    assert bench.tick() is Status.SUCCESS
    bench.change(tower, kind="totem")
    assert bench.tick() is Status.FAILURE
    assert bench.task.drop_reason == "object 1 is totem, not light_tower"


def test_drops_the_task_when_the_object_goes(bench):
    tower = bench.add("light_tower", 20, 0)
    bench.load(StillIs, object=tower)
    bench.remove(tower)
    assert bench.tick() is Status.FAILURE
    assert "no longer there" in bench.task.drop_reason
