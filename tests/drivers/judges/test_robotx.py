"""RobotX 2026 through a real broker, judged by the simulated boat's true track."""

import json
import math

import pytest

from benchmarks.sea import launch
from pilothouse.executive import commands
from pilothouse.executive.record import Outcome
from pilothouse.world.area import Zone
from pilothouse.world.geometry import Point
from pilothouse.world.reports import BodyReport
from tests.drivers.judges import wire
from tests.drivers.judges.shore import wait_for
from tests.drivers.judges.wire import command, parse

HEARTBEAT, DOCKING, ACK, READINESS = 10, 14, 16, 17
GOAL, MIDWAY = Point(80, 0), Point(40, 0)
ROUTE = "tasks: [{task: wayfinding, settings: {waypoints: [{north: 80, east: 0}]}}]"


@pytest.fixture
def afloat(broker, linked):
    """A boat that has been started, and whose run has been too unless `waiting`."""

    def make(waiting=False, judges=""):
        fields = f"vehicle: USV1, tiers: {{dynamic_incident: disruptive}}, {judges}"
        boat = linked("robotx2026", broker.port, fields, ROUTE)
        wait_for(lambda: broker.heard("request"))
        boat.executive.submit(commands.Start())
        if not waiting:
            broker.say(command(1, wire.run_start()))
            boat.until(lambda: boat.notes("run 42 starts"))
        return boat

    return make


def acknowledged(broker):
    return [each[1] for each in broker.bodies(ACK)]


def order(broker, boat, seq, body):
    broker.say(command(seq, body))
    boat.until(lambda: seq in acknowledged(broker))
    boat.sail(0.1)


def finish(boat):
    assert boat.sail(300, lambda: boat.executive.at_rest)
    assert boat.executive.supervisor.reason == "nothing is left to do"
    assert boat.here.distance_to(GOAL) < 2


def test_the_boat_reports_auto_and_holds_until_the_run_starts(broker, afloat):
    boat = afloat(waiting=True)
    boat.sail(20)
    boat.until(lambda: [each for each in broker.bodies(HEARTBEAT) if each[1] == 3])
    assert boat.here.distance_to(Point(0, 0)) < 1
    broker.say(command(1, wire.run_start(broker.heard("request")[0][2])))
    boat.until(lambda: boat.notes("run 42 starts"))
    finish(boat)
    assert boat.nearest_to(MIDWAY) < 1
    assert boat.executive.records["assistance"].outcome is Outcome.PENDING


@pytest.mark.parametrize("forced", [True, False])
def test_the_team_may_go_without_the_start(afloat, forced):
    boat = afloat(waiting=True, judges=f"wait_for_start: {forced}")
    if forced:
        boat.executive.submit(commands.Force("wayfinding"))
    finish(boat)


def test_judges_who_start_late_are_told_of_the_run_again(broker, afloat):
    boat = afloat(waiting=True)
    boat.sail(1)
    assert not boat.link.health.unanswered
    boat.until(lambda: len(broker.heard("request")) > 1 and boat.notes("declared again"))
    assert boat.wall.seconds >= 5
    assert boat.link.health.unanswered
    broker.say(command(1, wire.run_start()))
    boat.until(lambda: boat.notes("run 42 starts"))
    order(broker, boat, 2, wire.all_clear())
    declared, now = len(broker.heard("request")), boat.wall.seconds
    boat.until(lambda: boat.wall.seconds > now + 12)
    assert (len(broker.heard("request")), boat.link.health.unanswered) == (declared, False)


def test_the_published_boundary_narrows_the_fence_and_outlasts_a_restart(broker, afloat):
    broker.say(wire.course((-20, -20), (-20, 900), (50, 900), (50, -20)), True, "course")
    boat = afloat()
    assert boat.executive.facts.known("pinger_khz").value == 27.5
    boat.sail(120)
    assert max(pose.north for _, pose in boat.simulation.track()) < 50
    resumed = launch(mission=ROUTE)
    resumed.executive.restore(json.loads(json.dumps(boat.executive.save())))
    for simulation in (boat.simulation, resumed):
        bounds = simulation.vehicle.model.now.area.polygon.bounds
        assert bounds == pytest.approx((-20, -20, 50, 300), abs=0.05)


@pytest.mark.parametrize(
    ("corners", "cause"),
    [
        (((900, 0), (900, 30), (930, 0)), "outside the mission's fence"),
        (((0, 0), (30, 30), (30, 0), (0, 30)), "crosses itself"),
        ((), "three corners"),
    ],
)
def test_a_boundary_that_makes_no_sense_leaves_the_fence_alone(broker, afloat, corners, cause):
    boat = afloat()
    fence = boat.simulation.vehicle.model.now.area.fence
    broker.say(wire.course(*corners), topic="course")
    boat.until(lambda: boat.notes(cause))
    assert boat.simulation.vehicle.model.now.area.fence == fence


def test_a_start_does_not_undo_a_pause(broker, afloat):
    boat = afloat(waiting=True)
    boat.executive.submit(commands.Pause())
    broker.say(command(1, wire.run_start()))
    boat.until(lambda: boat.notes("run 42 starts"))
    boat.sail(10)
    assert (boat.executive.state, boat.here.north) == ("paused", pytest.approx(0, abs=1))


def test_a_zone_is_sailed_round(broker, afloat):
    boat = afloat()
    boat.sail(5)
    order(broker, boat, 2, wire.keep_out(*MIDWAY, 12))
    finish(boat)
    assert boat.nearest_to(MIDWAY) > 12


def test_the_all_clear_lifts_only_the_judges_zones_and_a_repeat_brings_none_back(broker, afloat):
    boat = afloat(waiting=True)
    boat.executive.submit(commands.KeepOut(Zone("ours", (Point(0, 90),), 5)))
    order(broker, boat, 2, wire.keep_out(*MIDWAY, 12))
    order(broker, boat, 3, wire.all_clear())
    broker.say(command(2, wire.keep_out(*MIDWAY, 12)))
    order(broker, boat, 4, wire.keep_out(0, -90, 5))
    broker.say(command(5, wire.run_start()))
    boat.until(lambda: boat.notes("run 42 starts"))
    finish(boat)
    assert boat.nearest_to(MIDWAY) < 2
    names = [zone.name for zone in boat.simulation.vehicle.model.now.area.zones]
    assert names == ["ours", "judges' zone 5 m round (0 N, -90 E)"]
    assert acknowledged(broker) == [2, 3, 4]


@pytest.mark.parametrize(
    ("start", "heading_deg", "speed"),
    [(Point(40, -22), 90, 1), (Point(70, 0), 180, 1), (MIDWAY, 0, 0)],
    ids=["crossing", "head on", "stopped"],
)
def test_a_moving_object_that_no_sensor_sees_is_avoided(broker, afloat, start, heading_deg, speed):
    unwarned = launch(mission=ROUTE)
    unwarned.sail()
    boat = afloat()
    broker.say(command(2, wire.mover(*start, heading_deg, speed)))
    boat.until(lambda: boat.notes("moving object"))
    finish(boat)
    gaps = [
        min(
            pose.point.distance_to(start.moved(math.radians(heading_deg), speed * time))
            for time, pose in simulation.track()
        )
        for simulation in (unwarned, boat.simulation)
    ]
    assert gaps[0] < 3
    assert gaps[1] > 5 + 1.2
    assert acknowledged(broker) == []


def test_each_call_for_assistance_interrupts_and_the_mission_then_carries_on(broker, afloat):
    boat = afloat()
    for count, (seq, place) in enumerate(((2, Point(20, 30)), (3, Point(50, -20))), start=1):
        boat.sail(8)
        assert [each.name for each in boat.executive.autonomy.worker.attempts] == ["wayfinding"]
        order(broker, boat, seq, wire.assistance(*place))
        boat.until(lambda: broker.bodies(HEARTBEAT)[-1][9] == 5)
        assert boat.sail(
            100, lambda: boat.simulation.timeline.events[-1].text.startswith("reports")
        )
        boat.sail(20)
        assert boat.here.distance_to(place) < 2
        boat.until(lambda count=count: len(broker.bodies(READINESS)) == count)
        report = [each for each in broker.heard("USV1/report") if READINESS in each][-1]
        assert parse(report[READINESS])[1] == seq
        broker.say(command(seq + 10, wire.confirm(report[3])))
        boat.until(lambda seq=seq: boat.notes(f"assistance_confirmed = {seq}"))
    finish(boat)
    record = boat.executive.records["assistance"]
    assert (record.outcome, record.fallbacks) == (Outcome.DONE, {})


def test_a_newer_call_replaces_the_one_under_way(broker, afloat):
    boat = afloat()
    order(broker, boat, 2, wire.assistance(0, 60))
    boat.sail(5)
    order(broker, boat, 3, wire.assistance(20, -10))
    boat.sail(50)
    boat.until(lambda: broker.bodies(READINESS))
    assert [each[1] for each in broker.bodies(READINESS)] == [3]
    assert boat.here.distance_to(Point(20, -10)) < 2


def test_stale_foreign_and_absurd_commands_change_nothing(broker, afloat):
    broker.say(command(9, wire.keep_out(*MIDWAY, 12)), retain=True)
    boat = afloat()
    for payload in (
        b"\xff\x00garbage",
        command(2, wire.keep_out(*MIDWAY, 12, wire.UAV)),
        command(3, wire.assistance(0, 50), vehicle=b"USV2"),
        command(4, wire.assistance(0, 900)),
        command(5, wire.keep_out(0, 0, 490)),
        command(6, wire.mover(*MIDWAY, 0, 1e6)),
    ):
        broker.say(payload)
    boat.until(lambda: len(boat.notes("ignored")) == 4)
    order(broker, boat, 7, wire.keep_out(0, -90, 5))
    finish(boat)
    assert max(abs(pose.east) for _, pose in boat.simulation.track()) < 1
    assert acknowledged(broker) == [7]


@pytest.mark.parametrize("waiting", [True, False])
def test_a_broker_that_is_killed_costs_no_report_and_starts_no_second_run(broker, afloat, waiting):
    boat = afloat(waiting)
    broker.kill()
    boat.tell(BodyReport("docking", {"bay_id": 2}))
    wait_for(lambda: not boat.link.health.connected)
    assert boat.link.health.waiting == 1
    broker.start()
    boat.until(lambda: broker.bodies(DOCKING))
    order(broker, boat, 2, wire.all_clear())
    assert [each[1] for each in broker.bodies(DOCKING)] == [2]
    assert len(broker.heard("request")) == 1 + waiting
    numbers = [each[3] for each in broker.heard("USV1/report")]
    assert numbers == sorted(set(numbers))


def test_heartbeats_come_twice_a_second(broker, afloat):
    boat = afloat(waiting=True)
    for count in range(1, 5):
        wait_for(lambda count=count: len(broker.bodies(HEARTBEAT)) >= count)
        boat.wall.seconds += 0.5
    stamps = [parse(each[4]) for each in broker.heard("USV1/report")[:4]]
    assert [each[1] % 10 + each[2] / 1e9 for each in stamps] == [0, 0.5, 1, 1.5]
