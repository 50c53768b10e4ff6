import math
from dataclasses import replace

import pytest

from pilothouse import MappedObject, NotReady, Point, Ready, commands, orders
from pilothouse.executive.dependencies import CycleError, Dependencies
from pilothouse.executive.search import Search
from pilothouse.world.area import Area
from pilothouse.world.beliefs import Motion, World
from tests.executive.harness import Explode, Harness, job, when_seen

WAIT = '<Sleep msec="2000"/>'


def test_value_is_points_over_travel_and_duration():
    harness = Harness(job("far", points=300, duration=20, entry=Point(50, 0))).run(1)
    row = harness.row("far")
    assert row.travel == pytest.approx(1.2 * 50 / 2.0)
    assert row.value == pytest.approx(300 / 50)
    assert row.reason == "300 points in 50 s"


def test_the_best_value_goes_first_not_the_most_points():
    jobs = job("rich", points=300, duration=100), job("quick", points=50, duration=5), job("mid")
    assert Harness(*jobs[::-1]).start().run(3).started[-1] == "rich"
    assert Harness(*jobs[:2]).start().run(3).started == ["quick", "rich"]


def test_points_that_a_task_unlocks_count_toward_it():
    scan = job("scan", '<SetFact fact="code" value="red"/>', points=10, provides=("code",))
    harness = Harness(job("other", points=60), scan, job("dock", points=400, needs=("code",))).run(
        1
    )
    assert harness.row("scan").unlocks == 400
    assert harness.row("dock").reason == "needs the fact 'code'"
    assert harness.start().run(3).started == ["scan", "dock", "other"]


def test_votes_pass_down_a_chain_and_are_shared_between_suppliers():
    jobs = [
        job("a", provides=("x",)),
        job("b", provides=("y",)),
        job("c", points=40, needs=("x", "y")),
        job("d", points=60, after=("c",)),
    ]
    unlocked = Dependencies(jobs).unlocked_points({"a", "b", "c", "d"}, lambda fact: False)
    assert unlocked == {"a": 50, "b": 50, "c": 60, "d": 0}
    assert Dependencies(jobs).unlocked_points({"a", "b", "c", "d"}, "x".__eq__)["b"] == 100


def test_a_cycle_is_refused_and_named():
    with pytest.raises(CycleError, match=r"(a -> b -> a|b -> a -> b)"):
        Dependencies([job("a", provides=("x",), after=("b",)), job("b", needs=("x",))])


def test_a_doubtful_fact_does_not_count_as_known():
    guess = job("scan", '<SetFact fact="code" value="red" confidence="0.4"/>', provides=("code",))
    harness = Harness(guess, job("dock", needs=("code",)), job("wait", WAIT)).start().run(1.5)
    assert harness.row("dock").reason == "needs the fact 'code' (40% sure, needs 80%)"
    harness.tell(commands.Inform("code", "blue")).run(3)
    assert harness.started[-1] == "dock"


def test_a_doubtful_claim_does_not_displace_a_surer_one():
    guess = job("scan", '<SetFact fact="code" value="red" confidence="0.9"/>', provides=("code",))
    harness = Harness(guess, facts={"code": "blue"}).start().run(1)
    assert harness.model.now.facts["code"].value == "blue"


def test_a_needed_fact_is_a_key_in_the_tree():
    harness = Harness(job("dock", '<Say text="{code}"/>', needs=("code",)), facts={"code": "teal"})
    assert [event.source for event in harness.start().run(1).said("teal")] == ["mission", "dock"]


def test_a_task_that_cannot_finish_in_time_is_not_started():
    harness = Harness(job("long", duration=100), job("short", points=50), time_limit=50).start()
    assert harness.run(3).started == ["short"]
    assert "needs 100 s" in harness.record("long").reason
    assert harness.state == "idle"


def test_a_poor_task_waits_for_the_search_until_the_clock_runs_down():
    poor = job("poor", points=1.5, duration=10)
    harness = Harness(poor, job("unseen", check=when_seen("totem")), time_limit=60).start()
    assert harness.run(28).state == "autonomous.searching"
    assert harness.started == []
    assert harness.run(4).started == ["poor"]


def test_the_search_goes_to_hints_then_near_what_is_found_then_over_unseen_water():
    harness = Harness(job("unseen", check=when_seen("totem")), hints=(Point(60, -60),))
    harness.see(MappedObject(1, -70, 70, kind="marker"), MappedObject(2, 20, 0, kind="ball"))
    assert harness.start().order.to == Point(60, -60)
    harness.arrive()
    assert harness.run(0.1).order.to.distance_to(Point(-70, 70)) < 35
    for _ in range(6):
        harness.arrive()
        harness.run(0.1)
    reasons = [event.text.partition(": ")[2] for event in harness.said("searching toward")]
    assert reasons == ["a hinted place", "near what has been found", "water not yet seen"]


def test_a_vast_area_is_searched_outward_from_the_launch():
    fence = tuple(
        Point(2000 * north, 2000 * east) for north, east in ((-1, -1), (-1, 1), (1, 1), (1, -1))
    )
    search, world = Search(hints=()), World(Area(fence))
    places = []
    for _ in range(12):
        places.append(search.next_lookout(world, (), None).place)
        seen = world.coverage.seen_from(places[-1])
        world = replace(
            world, motion=Motion(*places[-1]), coverage=seen._replace(launch=Point(0, 0))
        )
    assert max(math.hypot(*each) for each in places) < 4 * world.coverage.reach


def test_the_search_can_be_confined_and_freed_again():
    harness = Harness(job("unseen", check=when_seen("totem"))).start()
    corner = (Point(40, 40), Point(40, 150), Point(150, 150), Point(150, 40))
    harness.executive.submit(commands.SearchWithin(corner))
    for _ in range(3):
        assert 40 < min(harness.run(0.6).order.to) <= max(harness.order.to) < 100
        harness.arrive()
    harness.executive.submit(commands.SearchWithin())
    assert min(harness.run(0.6).order.to) < 40


def test_a_wanted_fact_is_waited_for_only_while_its_task_may_yet_give_it():
    guess = '<SetFact fact="code" value="red" confidence="0.1"/>'
    for xml, fails in ((guess, 0), ("<AlwaysFailure/>", 2)):
        scan = job("scan", xml, points=1, provides=("code",))
        harness = Harness(job("dock", points=900, wants=("code",)), scan).start().run(20)
        assert harness.started == ["scan"] * max(1, fails) + ["dock"]


def test_a_task_that_is_put_off_keeps_its_points_and_lets_others_go_first():
    xml = """<Sequence><Expect points="80"/><Degraded worth="0.5" reason="dim"><AlwaysSuccess/>
    </Degraded><ComeBackLater reason="dim" seconds="30"/></Sequence>"""
    harness = Harness(job("scan", xml, points=900), job("other")).start().run(20)
    assert harness.started == ["scan", "other"]
    assert (harness.record("scan").expected_score, harness.record("scan").failures) == (40, 0)
    assert harness.run(20).started == ["scan", "other", "scan"]
    assert (harness.state, harness.record("scan").expected_score) == ("idle", 40)


def test_a_task_that_is_never_found_is_given_up_and_the_boat_holds_station():
    harness = Harness(job("unseen", check=when_seen("totem"))).start()
    while isinstance(harness.order, orders.Waypoint):
        harness.arrive()
        harness.run(0.1)
    assert harness.run(11).state == "idle"
    assert harness.record("unseen").reason == "no totem seen"
    assert harness.order == orders.StationKeep()


def test_the_boat_goes_to_the_entry_before_the_first_tick():
    harness = Harness(job("far", WAIT, entry=Point(50, 0))).start()
    assert (harness.state, harness.order.to) == ("autonomous.transit", Point(50, 0))
    harness.move(48, 0)
    assert harness.run(0.6).state == "autonomous.task"


def test_an_entry_that_cannot_be_reached_costs_an_attempt():
    harness = Harness(job("far", entry=Point(50, 0), attempts=1)).start()
    harness.helm.active.progress, harness.helm.active.reason = orders.Progress.FAILED, "no path"
    assert harness.run(0.2).record("far").reason == "could not get there: no path"


def test_a_failed_task_is_retried_after_a_rest_and_then_given_up():
    harness = Harness(job("bad", "<AlwaysFailure/>", attempts=3)).start().run(4)
    assert harness.started == ["bad"]
    assert harness.row("bad").reason.startswith("tries again shortly: AlwaysFailure")
    assert harness.run(20).started == ["bad"] * 3
    assert (harness.record("bad").outcome, harness.state) == ("failed", "idle")


def test_a_task_times_out_and_names_the_node():
    harness = Harness(job("slow", '<GoTo to="9;9"/>', timeout=3.0, attempts=1)).start().run(3.2)
    assert harness.record("slow").reason.startswith("timed out after 3 s in GoTo")
    assert harness.order == orders.StationKeep()


def test_a_task_is_dropped_at_no_cost_when_its_object_changes():
    harness = Harness(job("look", WAIT, check=when_seen("totem"), attempts=1))
    harness.see(MappedObject(1, 20, 0, kind="totem"))
    harness.start().see(MappedObject(1, 20, 0, kind="post"))
    assert harness.run(1).said("totem 1 turns out to be a post")
    harness.see(MappedObject(2, 30, 0, kind="totem"))
    assert harness.run(3).record("look").outcome == "done"


def test_services_run_only_while_a_task_needs_them():
    look = job("look", WAIT, check=when_seen("totem"), services=("color",))
    harness = Harness(look).start()
    assert harness.services == frozenset()
    harness.see(MappedObject(1, 20, 0, kind="totem"))
    assert harness.run(1).services == {"color"}
    assert harness.run(2).services == frozenset()


def test_a_skill_that_raises_fails_with_its_reason_and_lets_go_of_the_helm():
    harness = Harness(job("bug", '<Explode after="1"/>', attempts=1), job("next", WAIT, points=50))
    assert harness.start().order == orders.Direct(surge=2.0)
    harness.run(1.1)
    assert "ZeroDivisionError: no depth" in harness.record("bug").reason
    assert harness.said("at harness.py:")
    assert harness.order == orders.StationKeep()
    assert harness.run(3).record("next").outcome == "done"


@pytest.mark.parametrize(
    ("check", "words"),
    [
        (lambda _: 1 / 0, "ZeroDivisionError"),
        (lambda _: True, "must return Ready or NotReady"),
        (lambda _: Ready(points=math.nan, duration=1), "must be a finite number"),
        (lambda _: NotReady("", look_from=((1, 2),)), "must be a Point"),
    ],
)
def test_a_broken_ready_check_stops_only_its_own_task(check, words):
    harness = Harness(job("broken", check=check), job("fine")).start().run(2)
    assert words in harness.row("broken").reason
    assert len([event for event in harness.timeline.events if event.warning]) == 1
    assert harness.record("fine").outcome == "done"


def test_the_operator_can_force_and_skip():
    harness = Harness(job("best", WAIT), job("mid", points=50), job("worst", points=10)).start()
    harness.tell(commands.Skip("MID")).tell(commands.Force("worst")).run(5)
    assert harness.started == ["best", "worst", "best"]
    assert harness.record("mid").outcome == "skipped"


def test_with_too_little_time_for_all_it_fits_the_most_points_in():
    jobs = (
        job("best value", points=300, duration=55),
        job("a", points=200, duration=45),
        job("b", points=210, duration=50),
    )
    assert Harness(*jobs).start().run(1).started[0] == "best value"
    assert Harness(*jobs, time_limit=98).start().run(1).started[0] == "a"


def test_a_retry_is_offered_another_object_before_the_one_that_failed():
    offered = []

    def check(situation):
        free = [each.id for each in situation.world.find("post") if each.id not in situation.taken]
        return Ready(points=100, duration=10, objects=(free[0],)) if free else NotReady("none")

    harness = Harness(job("visit", "<AlwaysFailure/>", check=check, attempts=3))
    harness.see(*(MappedObject(n, 10.0 * n, 0.0, 0.3, "post") for n in (1, 2)))
    harness.executive.attempt_listeners.append(lambda each: offered.extend(each.offer.objects))
    harness.start().run(20)
    assert offered == [1, 2, 1]


def test_a_password_in_a_skills_exception_stays_out_of_the_timeline(monkeypatch):
    def update(_):
        raise ConnectionError("rtsp://admin:hunter2@127.0.0.1/live")

    monkeypatch.setattr(Explode, "update", update)
    harness = Harness(job("bug", "<Explode/>")).start().run(1)
    assert harness.said("raised ConnectionError")
    assert not harness.said("hunter2")


def test_a_wanted_fact_is_done_without_when_time_runs_short():
    never_found = job("scan", provides=("code",), check=when_seen("light_tower"))
    harness = Harness(job("dock", wants=("code",)), never_found, time_limit=100).start()
    assert not harness.run(60).said("chose dock")
    assert harness.run(35).said("chose dock")
