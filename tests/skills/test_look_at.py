import math

from pilothouse.executive.tree import Status
from pilothouse.skills.looking.look_at import LookAt
from pilothouse.skills.looking.looked import has_looked
from pilothouse.world.geometry import Point
from pilothouse.world.orders import StandOff


def test_looks_for_a_time_after_arriving_and_notes_the_side(bench):
    bench.load(LookAt, target=Point(30, 0), distance=8, bearing_deg=180, seconds=5)
    assert bench.tick(60) is Status.RUNNING
    assert bench.order == StandOff(Point(30, 0), 8, math.pi)
    bench.arrive()
    assert [bench.tick(3) for _ in range(3)] == [Status.RUNNING, Status.RUNNING, Status.SUCCESS]
    assert has_looked(bench.task.notes, Point(30.3, 0), math.pi)
    assert not has_looked(bench.task.notes, Point(30, 0), 0.0)


def test_a_place_that_cannot_be_reached_counts_as_looked_at(bench):
    bench.load(LookAt, target=Point(30, 0), distance=8)
    bench.tick()
    bench.refuse("no path")
    assert bench.tick() is Status.SUCCESS
    assert has_looked(bench.task.notes, Point(30, 0))


def test_turns_for_a_new_target_but_not_for_jitter(bench):
    bench.load(LookAt, target=Point(30, 0), distance=8)
    for east in (0, 0.3, 20):
        bench.keys["target"] = Point(30, east)
        bench.tick()
    assert [each.order.target.east for each in bench.helm.handles] == [0, 20]
