from pilothouse import NotReady, Point, Status, orders, reports
from pilothouse.testing import Bench
from team.close_in import CloseIn
from team.inspect_totem import inspect_totem


def test_close_in_gives_the_colour_once_it_is_there():
    bench = Bench()
    bench.load(CloseIn, buoy=bench.add("totem", north=30, east=0, color="yellow"))
    assert bench.tick() is Status.RUNNING
    assert bench.order.distance == 8.0
    bench.arrive()
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["color"] == "yellow"


def test_the_task_is_ready_once_a_totem_is_seen():
    bench = Bench()
    assert bench.check(inspect_totem) == NotReady("no totem seen")
    bench.add("totem", north=30, east=0)
    assert bench.check(inspect_totem).points == 100


def test_a_totem_far_from_the_announced_place_is_not_ours():
    bench = Bench()
    bench.add("totem", north=30, east=0)
    assert bench.check(inspect_totem, near=(100, 30)).look_from == (Point(100, 30),)


def test_a_totem_with_no_colour_is_still_circled():
    bench = Bench("team")
    bench.add("totem", north=30, east=0)
    bench.load_task(inspect_totem)
    bench.tick()
    bench.arrive()
    bench.tick()
    assert isinstance(bench.order, orders.Circle)
    assert bench.record.fallbacks == {"no colour seen": 0.5}


def test_the_referee_pays_for_the_circle_but_not_for_a_wrong_colour():
    boat = Bench("team").score("inspect_totem", seed=1)
    boat.report(reports.TaskReport("totem", {"color": "black"}))
    assert boat.result.score == 0
    boat.circle("totem", radius=8)
    assert boat.result.score == 50
