"""The relay between a simulated boat and the judges, with a radio that the test can cut."""

from contextlib import ExitStack, closing
from itertools import pairwise

import pytest

from pilothouse.drivers.judges.relay.exchange import FromBoat, FromShore
from pilothouse.drivers.judges.relay.shore import Relay
from pilothouse.world.reports import BodyReport
from tests.drivers.judges import wire
from tests.drivers.judges.shore import LOOPBACK, free_port, wait_for
from tests.drivers.judges.wire import command, parse

HEARTBEAT, DOCKING, ACK = 10, 14, 16


class Ashore:
    """`lost` is None, or which half of each exchange the radio loses."""

    def __init__(self, boat, judges=None):
        self.boat, self.lost, self.said = boat, None, []
        self.relay = Relay(self._ask, self.said.append, boat.wall, judges)

    def _ask(self, shore):
        if self.lost == "questions":
            raise TimeoutError("timed out")
        answer = self.boat.link.mailbox.exchange(
            FromShore.model_validate_json(shore.model_dump_json())
        )
        if self.lost == "answers":
            raise TimeoutError("timed out")
        return FromBoat.model_validate_json(answer.model_dump_json())

    def until(self, condition):
        def pass_time():
            self.boat.wall.seconds += 0.05
            self.boat.link.step()
            self.relay.step(0.002)

        wait_for(condition, pass_time)

    def wait(self, seconds):
        end = self.boat.wall.seconds + seconds
        self.until(lambda: self.boat.wall.seconds > end)


@pytest.fixture
def ashore():
    with ExitStack() as stack:

        def start(boat, judges=None):
            shore = Ashore(boat, judges)
            stack.enter_context(closing(shore.relay))
            return shore

        yield start


@pytest.fixture
def roboboat(server, linked):
    return linked("roboboat2026", server.port, "vehicle: S1, relay: true")


def dock(boat, slips):
    for slip in slips:
        boat.tell(BodyReport("docking", {"dock": "N", "slip": slip}))


def slips(server):
    return "".join(parse(each[DOCKING])[2].decode() for each in server.frames() if DOCKING in each)


def test_the_boat_never_connects_and_its_reports_wait_for_the_relay(server, roboboat, ashore):
    dock(roboboat, "12")
    roboboat.until(lambda: roboboat.notes("run `pilothouse relay` ashore"))
    assert (server.connections, roboboat.link.health.connected) == ([], False)
    shore = ashore(roboboat)
    shore.until(lambda: slips(server) == "12")
    assert HEARTBEAT in server.frames()[0]
    assert shore.said == ["boat: connected", f"judges: connected to {LOOPBACK}:{server.port}"]


@pytest.mark.parametrize("lost", ["questions", "answers"])
def test_each_report_arrives_once_through_a_loss_of_the_boats_link(server, roboboat, ashore, lost):
    shore = ashore(roboboat)
    dock(roboboat, "1")
    shore.until(lambda: slips(server))
    shore.lost = lost
    dock(roboboat, "23")
    shore.wait(2)
    heard = len(server.frames())
    shore.wait(45)
    assert len(server.frames()) == heard
    assert roboboat.link.health.waiting + roboboat.link.health.unproven >= 2
    shore.lost = None
    shore.until(lambda: len(slips(server)) >= 3)
    shore.wait(3)
    assert (slips(server), len(server.connections)) == ("123", 1)


def test_reports_are_sent_again_if_the_relay_is_killed(server, roboboat, ashore):
    first = ashore(roboboat)
    first.until(lambda: server.frames())
    server.deaf = True
    dock(roboboat, "12")
    first.until(lambda: roboboat.link.health.unproven == 2)
    server.drop()
    server.deaf = False
    ashore(roboboat).until(lambda: slips(server) == "12")


def test_the_boat_is_told_why_the_relay_cannot_reach_the_judges(roboboat, ashore):
    shore = ashore(roboboat, (LOOPBACK, free_port()))
    shore.until(lambda: roboboat.link.health.last_error == "at the relay: Connection refused")
    assert shore.said[-1] == "judges: no link: Connection refused"


def test_roboboat_still_gets_no_more_than_five_messages_a_second(server, roboboat, ashore):
    dock(roboboat, "123123123123")
    ashore(roboboat).until(lambda: len(slips(server)) == 12)
    stamps = [parse(each[4]) for each in server.frames()]
    assert min(b[1] - a[1] + (b[2] - a[2]) / 1e9 for a, b in pairwise(stamps)) > 0.2


def test_commands_wait_ashore_while_the_boats_link_is_down(broker, linked, ashore):
    broker.say(wire.course((-20, -20), (-20, 50), (50, 0)), True, "course")
    boat = linked("robotx2026", broker.port, "vehicle: USV1, tiers: {}, relay: true")
    shore = ashore(boat)
    shore.until(lambda: broker.heard("request") and boat.notes("boundary"))
    shore.lost = "questions"
    broker.say(command(1, wire.run_start()))
    broker.say(command(2, wire.all_clear()))
    shore.wait(5)
    assert not boat.notes("starts")
    assert not boat.link.health.connected
    shore.lost = "answers"
    shore.wait(1)
    shore.lost = None
    shore.until(lambda: broker.bodies(ACK))
    shore.wait(2)
    assert [each[1] for each in broker.bodies(ACK)] == [2]
    assert (len(boat.notes("run 42 starts")), len(broker.heard("request"))) == (1, 1)


def test_a_boat_that_is_started_afresh_declares_its_own_run(broker, linked, ashore):
    block = "vehicle: USV1, tiers: {}, relay: true"
    shore = ashore(linked("robotx2026", broker.port, block))
    shore.until(lambda: broker.heard("request"))
    shore.lost = "questions"
    broker.say(command(1, wire.run_start()))
    shore.wait(1)
    shore.boat, shore.lost = linked("robotx2026", broker.port, block), None
    shore.until(lambda: len(broker.heard("request")) == 2)
    shore.wait(1)
    assert not shore.boat.notes("starts")
