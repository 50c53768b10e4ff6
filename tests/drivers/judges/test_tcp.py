"""The simulated boat, reporting to real servers on loopback."""

import threading
from contextlib import closing
from itertools import pairwise

import pytest

from pilothouse.drivers.judges.dialect import BoatState
from pilothouse.drivers.judges.link import Link
from pilothouse.drivers.judges.outbox import MOST_REPORTS
from pilothouse.drivers.judges.sentences import RobotX2018
from pilothouse.executive import commands
from pilothouse.runtime.choices import Choices
from pilothouse.runtime.judges.connection import judges_link
from pilothouse.runtime.launch import open_run
from pilothouse.world.orders import Tell
from pilothouse.world.reports import BodyReport, GatesReport, SurveyReport
from tests.drivers.judges.shore import LOOPBACK, Server, Wall, free_port, settings, wait_for
from tests.drivers.judges.wire import ORIGIN, parse, place_of
from tests.sim.courses import channel
from tests.sim.sites import site

GOAL = "tasks: [{task: station_keeping, settings: {goal: {north: 90, east: 20}}}]"


def gates_heard(server):
    return [each[3:5] for each in server.sentences("RXGAT")]


def test_the_server_and_the_referee_both_hear_the_code(server, linked):
    boat = linked("robotx2018", server.port, **site("scan_the_code"))
    boat.simulation.sail()
    boat.until(lambda: server.sentences("RXCOD"))
    assert [each[2:] for each in server.sentences("RXCOD")] == [["TEAM", "RGB"]]
    assert boat.simulation.simulator.referee.total().score == 300


def test_heartbeats_go_by_wall_time_and_follow_the_boat(server, linked):
    boat = linked("robotx2022", server.port, mission=GOAL, start={"north": 50, "east": 20})
    wait_for(lambda: server.sentences("RXHRB"))
    for count, order in enumerate((commands.Start(), commands.EmergencyStop()), start=2):
        boat.executive.submit(order)
        boat.sail(10)
        boat.wall.seconds += 1
        wait_for(lambda count=count: len(server.sentences("RXHRB")) >= count)
    beats = server.sentences("RXHRB")
    assert [(each[1], each[7]) for each in beats] == [
        ("190000", "1"),
        ("190001", "2"),
        ("190002", "3"),
    ]
    assert ORIGIN.to_local(float(beats[-1][2]), -float(beats[-1][4])).distance_to(boat.here) < 2


def test_a_boat_that_stops_stepping_is_not_reported_alive(server, linked):
    boat = linked("robotx2018", server.port)
    wait_for(lambda: server.sentences("RXHRB"))
    boat.wall.seconds += 10
    boat.tell(GatesReport(1, 2))
    wait_for(lambda: gates_heard(server))
    assert len(server.sentences("RXHRB")) == 1


def test_reports_wait_for_a_late_server_and_heartbeats_do_not(linked):
    boat = linked("robotx2018", port := free_port())
    boat.tell(GatesReport(1, 2))
    boat.tell(GatesReport(3, 1))
    boat.until(lambda: boat.wall.seconds > 60 and boat.notes("no link"), wall_step=1)
    assert boat.link.health[:3] == ("robotx2018", False, 2)
    assert "refused" in boat.link.health.last_error
    with closing(Server(port)) as server:
        boat.wall.seconds += 8
        wait_for(lambda: len(gates_heard(server)) == 2, boat.link.step)
        assert gates_heard(server) == [["1", "2"], ["3", "1"]]
        assert server.connections[0].startswith(b"$RXHRB")
        assert len(server.sentences("RXHRB")) <= 2
    assert len(boat.notes("no link")) == 1


@pytest.mark.parametrize("reset", [True, False])
def test_a_report_written_into_a_doomed_connection_is_sent_again(server, linked, reset):
    boat = linked("robotx2018", server.port)
    wait_for(lambda: server.sentences("RXHRB"))
    server.deaf = True
    boat.tell(GatesReport(1, 2))
    wait_for(lambda: boat.link.health.unproven)
    server.drop(reset)
    server.deaf = False
    boat.until(lambda: gates_heard(server))
    assert gates_heard(server) == [["1", "2"]]
    assert b"RXGAT" not in server.connections[0]


def test_a_report_is_not_repeated_once_its_connection_has_outlived_it(server, linked):
    boat = linked("robotx2018", server.port)
    boat.tell(GatesReport(1, 2))
    wait_for(lambda: gates_heard(server))
    boat.until(lambda: not boat.link.health.unproven, wall_step=2)
    server.drop(reset=False)
    wait_for(lambda: not boat.link.health.connected)
    boat.tell(GatesReport(3, 3))
    boat.until(lambda: len(gates_heard(server)) > 1)
    assert gates_heard(server) == [["1", "2"], ["3", "3"]]


def test_retries_back_off_to_a_limit():
    wall, tries = Wall(), []

    def refuse():
        tries.append(wall.seconds)
        raise ConnectionRefusedError

    def tick():
        wall.seconds += 0.5
        return wall.seconds

    wall.now = tick
    link = Link("robotx2018", RobotX2018(settings("robotx2018"), ORIGIN), refuse, wall)
    with closing(link):
        link.start()
        wait_for(lambda: len(tries) > 6)
    gaps = [later - earlier for earlier, later in pairwise(tries[:7])]
    assert [gap - gaps[0] + 0.5 for gap in gaps] == [0.5, 1, 2, 4, 8, 8]


def test_a_connection_that_hangs_holds_up_nothing():
    hanging, released = threading.Event(), threading.Event()

    def hang():
        hanging.set()
        released.wait(20)
        raise TimeoutError

    dialect, state = RobotX2018(settings("robotx2018"), ORIGIN), BoatState("auto", None)
    with closing(link := Link("robotx2018", dialect, hang, Wall())):
        link.start()
        assert hanging.wait(20)
        link.show(state)
        link.outbox.add(dialect.word(GatesReport(1, 2), state))
        assert link.health == ("robotx2018", False, 1, 0, None, False)
        released.set()


def test_what_cannot_be_carried_or_kept_is_said_once(linked):
    boat = linked("robotx2018", free_port())
    for _ in range(MOST_REPORTS + 5):
        boat.tell(SurveyReport("circle", 3))
        boat.tell(GatesReport(1, 2))
    assert boat.link.health.waiting == MOST_REPORTS
    assert boat.notes("carry") == [
        "robotx2018 cannot carry a SurveyReport: it has no such sentence"
    ]
    assert len(boat.notes("dropped")) == 1


def test_roboboat_hears_of_the_task_and_each_gate_across_a_drop(server, linked):
    fields = channel("navigation_gates", 2).model_dump(include={"objects", "tasks"})
    boat = linked("roboboat2026", server.port, "vehicle: S1", **fields)

    def bodies(number):
        return [parse(each[number]) for each in server.frames() if number in each]

    boat.executive.submit(commands.Start())
    assert boat.sail(200, lambda: boat.here.north > 15)
    boat.until(lambda: bodies(10) and bodies(10)[-1][5] == 2)
    server.drop()
    assert boat.sail(200, lambda: boat.executive.at_rest)
    boat.until(lambda: len(bodies(12)) == 2)
    passes = [(each[1], place_of(each[2]).north) for each in bodies(12)]
    assert passes == [(1, pytest.approx(21, abs=2)), (2, pytest.approx(45, abs=2))]


def test_roboboat_gets_no_more_than_five_messages_a_second(server, linked):
    boat = linked("roboboat2026", server.port, "vehicle: S1")
    for number in range(12):
        boat.tell(BodyReport("object_detected", {"object_id": number}))
    boat.until(lambda: sum(11 in each for each in server.frames()) == 12, wall_step=0.01)
    frames = server.frames()
    times = [parse(each[4])[1] + parse(each[4])[2] / 1e9 for each in frames]
    assert min(later - earlier for earlier, later in zip(times, times[5:], strict=False)) > 1
    assert [each[3] for each in frames] == list(range(1, len(frames) + 1))


def mission_file(folder, port):
    path = folder / "mission.yaml"
    block = f"protocol: roboboat2026, host: {LOOPBACK}, port: {port}, team: TEAM, vehicle: S1"
    path.write_text(f"format: 1\ntime_limit: 2\njudges: {{{block}}}\n")
    return path


def test_an_unsent_report_survives_a_crash_and_an_unconnected_run(tmp_path):
    port, folder = free_port(), tmp_path / "log"

    def crash():
        choices = Choices(mission=mission_file(tmp_path, port))
        with open_run(choices, folder) as simulation, judges_link(simulation, Wall()):
            simulation.vehicle.helm.give(Tell(BodyReport("docking", {"dock": "N"})))
            simulation.step()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        crash()
    with closing(Server(port)) as server:
        with open_run(Choices(), resume=folder) as simulation:
            simulation.sail()
        assert server.connections == []
        with open_run(Choices(), resume=folder) as simulation, judges_link(simulation):
            simulation.step()
            wait_for(lambda: len(server.frames()) > 1)
        report = server.frames()[1]
    assert (parse(report[14])[1], report[3]) == (b"N", 1002)
