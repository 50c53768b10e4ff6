"""Every body, against bytes put together from the published field numbers."""

import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pilothouse.drivers.judges import incidents
from pilothouse.drivers.judges.dialect import BoatState, CannotCarryError
from pilothouse.drivers.judges.roboboat import RoboBoat2026
from pilothouse.drivers.judges.robotx import RobotX2026
from pilothouse.drivers.judges.robotx_inbox import Inbox
from pilothouse.world.geometry import Point
from pilothouse.world.reports import BodyReport, DeliveryReport, decode_report, encode_report
from tests.drivers.judges import wire
from tests.drivers.judges.shore import settings
from tests.drivers.judges.wire import ORIGIN, command, double, nest, position, single, whole

UTC, HERE = 1_800_000_000.25, Point(10, -20)
STAMP = whole(1, 1_800_000_000) + whole(2, 250_000_000)
HEADER = nest(1, b"TEAM") + nest(2, b"USV1") + whole(3, 1) + nest(4, STAMP)
STATE = BoatState("auto", HERE, 1.5, 0.0, task="mine")
VITAL_SIGNS = whole(1, 3) + position(2, *HERE) + single(3, 1.5) + single(4, 0)
TIERS = {"safe_passage": "core", "coordinated_logistics": "advanced"}
ROBOTX = settings(
    "robotx2026",
    vehicle="USV1",
    tiers=TIERS | {"dynamic_incident": "disruptive"},
    tasks={"mine": "coordinated_logistics"},
)


@pytest.fixture
def roboboat():
    chosen = settings("roboboat2026", vehicle="USV1", tasks={"mine": "speed_challenge"})
    return RoboBoat2026(chosen, ORIGIN)


@pytest.fixture
def robotx():
    return RobotX2026(ROBOTX, ORIGIN)


def framed(body):
    return b"$R" + bytes([len(HEADER + body)]) + HEADER + body + b"!!"


def test_roboboat_heartbeat(roboboat):
    packet = roboboat.pack(roboboat.heartbeat(STATE), UTC)
    assert packet.payload == framed(nest(10, VITAL_SIGNS, whole(5, 4)))


@pytest.mark.parametrize(
    ("report", "body"),
    [
        (
            BodyReport(
                "object_detected",
                {"object_type": "light_beacon", "color": "green", "position": HERE}
                | {"object_id": 300, "task_context": "nav_channel"},
            ),
            nest(11, whole(1, 2), whole(2, 4), position(3, *HERE), whole(4, 300), whole(5, 3)),
        ),
        (
            BodyReport("gate_pass", {"type": "speed_end", "position": HERE}),
            nest(12, whole(1, 4), position(2, *HERE)),
        ),
        (DeliveryReport("black", "circle"), nest(13, whole(1, 2), position(2, *HERE), whole(3, 2))),
        (BodyReport("docking", {"dock": "N", "slip": "2"}), nest(14, nest(1, b"N"), nest(2, b"2"))),
        (
            BodyReport(
                "sound_signal",
                {"signal_type": "two_blast", "frequency_hz": 800, "assigned_task": "docking"},
            ),
            nest(15, whole(1, 2), whole(2, 800), whole(3, 6)),
        ),
        (BodyReport("patrol_boat", {"patrol_boat_action_type": "resuming"}), nest(16, whole(1, 2))),
    ],
)
def test_roboboat_reports(roboboat, report, body):
    assert roboboat.pack(roboboat.word(report, STATE), UTC).payload == framed(body)


def test_the_longest_roboboat_report_fits_its_length_byte():
    dialect = RoboBoat2026(settings("roboboat2026", team="T" * 32, vehicle="V" * 32), ORIGIN)
    message = dialect.word(BodyReport("docking", {"dock": "N" * 64, "slip": "1" * 64}), STATE)
    frame = dialect.pack(message, UTC).payload
    assert frame[2] == len(frame) - 5


def test_robotx_heartbeat(robotx):
    packet = robotx.pack(robotx.heartbeat(STATE), UTC)
    assert packet.payload == HEADER + nest(10, VITAL_SIGNS, whole(9, 4), whole(10, 1))
    assert packet.topic == "robocommand/robotx/TEAM/USV1/report"


def test_robotx_declaration(robotx):
    (packet,) = robotx.greeting(UTC)
    body = nest(10, nest(1, b"USV1"), whole(2, 2), whole(3, 1), whole(4, 3), whole(5, 4))
    assert packet.payload == nest(1, b"TEAM") + whole(2, 1) + nest(3, STAMP) + body
    assert packet.topic == "robocommand/robotx/TEAM/request"


BUOYS = [{"position": HERE, "state": "flashing_red"}, {"position": HERE, "state": "steady_blue"}]


@pytest.mark.parametrize(
    ("name", "fields", "body"),
    [
        (
            "safe_passage",
            {"entry_position": Point(1, 2), "exit_position": Point(3, 4), "buoys": BUOYS},
            nest(
                11,
                position(1, 1, 2) + position(2, 3, 4),
                nest(3, position(1, *HERE), whole(2, 2)),
                nest(3, position(1, *HERE), whole(2, 5)),
            ),
        ),
        (
            "pipeline_survey",
            {"active_buoy_position": HERE, "segments": ["intact", "damaged", "unknown"]},
            nest(12, position(1, *HERE), nest(2, bytes([1, 2, 0]))),
        ),
        (
            "resource_delivery",
            {"task": "infra_survey_repair", "resource_color": "any"}
            | {"delivery_circle_color": "blue"},
            nest(13, whole(1, 3), whole(2, 4), whole(3, 3)),
        ),
        ("docking", {"bay_id": np.int64(3)}, nest(14, whole(1, 3))),
        ("firefighting", {"window_id": 2}, nest(15, whole(1, 2))),
        ("incident_ack", {"command_seq": 0}, nest(16, whole(1, 0))),
        ("readiness", {"command_seq": 9}, nest(17, whole(1, 9))),
    ],
)
def test_robotx_reports_also_after_the_journal(robotx, name, fields, body):
    report = BodyReport(name, fields)
    assert decode_report(json.loads(json.dumps(encode_report(report)))) == report
    assert robotx.pack(robotx.word(report, STATE), UTC).payload == HEADER + body


@pytest.mark.parametrize(
    ("name", "fields", "cause"),
    [
        ("dockin", {}, "did you mean 'docking'"),
        ("heartbeat", {}, "no body 'heartbeat'"),
        ("docking", {"bay": 1}, "did you mean 'bay_id'"),
        ("docking", {"bay_id": -1}, "whole number"),
        ("docking", {"bay_id": "1"}, "whole number"),
        ("resource_delivery", {"resource_color": "gren"}, "did you mean 'green'"),
        ("safe_passage", {"entry_position": 3}, "should be a Point"),
        ("safe_passage", {"buoys": [3]}, "named fields"),
        ("pipeline_survey", {"segments": ["intact"] * 201}, "up to 200"),
    ],
)
def test_a_mistake_in_a_body_is_explained(robotx, name, fields, cause):
    with pytest.raises(CannotCarryError, match=cause):
        robotx.word(BodyReport(name, fields), STATE)


@pytest.mark.parametrize("value", [math.nan, object()])
def test_a_body_that_the_journal_could_not_keep_cannot_be_made(value):
    with pytest.raises((TypeError, ValueError)):
        BodyReport("docking", {"bay_id": value})


def read(*payloads, dialect=None):
    inbox = Inbox(ROBOTX, ORIGIN, dialect or RobotX2026(ROBOTX, ORIGIN))
    for payload in payloads:
        inbox.hear(inbox.topics[0], payload, False)
    return list(iter(inbox.take, None))


def test_a_moving_object_has_the_usual_radius_unless_it_gives_one():
    usual, wide = read(command(1, wire.mover(5, 6, 90, 2)), command(2, wire.mover(5, 6, 0, 1, 8)))
    assert (*usual.place, *usual.velocity) == pytest.approx((5, 6, 0, 2), abs=1e-3)
    assert (usual.radius, wide.radius) == (5, 8)


def test_a_confirmation_may_quote_any_sending_of_the_report_even_after_a_restart(robotx):
    message = robotx.word(BodyReport("readiness", {"command_seq": 9}), STATE)
    for _ in range(2):
        robotx.pack(message, UTC)
    resumed = RobotX2026(ROBOTX, ORIGIN)
    resumed.restore(json.loads(json.dumps(robotx.save())))
    bodies = (wire.confirm(1), wire.confirm(2), wire.confirm(3), wire.confirm(1, b"UUV1"))
    heard = read(*(command(1, body) for body in bodies), dialect=resumed)
    assert heard == [incidents.ReadinessConfirm(9)] * 2


def test_repeats_and_commands_for_others_are_passed_over():
    ours = command(1, wire.all_clear(), vehicle=b"USV1")
    others = (
        command(2, wire.all_clear(), vehicle=b"USV2"),
        command(3, wire.all_clear(wire.UAV)),
        command(4, wire.assistance(0, 0, wire.UUV)),
        command(5, wire.keep_out(0, 0, 5, kind=9)),
        command(6, wire.mover(0, 0, 0, 1, kinds=[wire.UUV])),
    )
    assert read(ours, *others, ours) == [incidents.AllClear(1)]


@pytest.mark.parametrize(
    ("payload", "cause"),
    [
        (b"\xff\xff\xff", "not valid protobuf"),
        (command(1, wire.keep_out(0, 0, 5))[:-3], "not valid protobuf"),
        (b"", "our team"),
        (command(1, wire.all_clear(), team=b"RIVAL"), "our team"),
        (command(1, nest(30, b"")), "one body"),
        (command(1, wire.all_clear() + wire.run_start()), "one body"),
        (command(1, wire.all_clear() + nest(40, bytes(2000))), "bytes long"),
        (command(1, wire.run_start(declaration=8)), "did not declare"),
        (command(1, nest(11, whole(2, wire.USV))), "no position"),
        (command(1, nest(11, nest(1, double(1, math.nan)), whole(2, 1))), "latitude"),
        (command(1, nest(11, nest(1, double(1, 0), double(2, 0)), whole(2, 1))), "nowhere near"),
        *((command(1, wire.keep_out(0, 0, size)), "radius") for size in (0, -1, 1e9, math.nan)),
        (command(1, wire.mover(0, 0, math.inf, 1)), "heading"),
        (command(1, wire.mover(0, 0, 0, 300)), "speed"),
    ],
)
def test_nonsense_is_named(payload, cause):
    (heard,) = read(payload)
    assert cause in heard.reason


def test_a_flood_is_bounded_and_nonsense_crowds_out_nothing():
    heard = read(*[b"\xff"] * 500, *(command(seq, wire.all_clear()) for seq in range(500)))
    assert heard[:100] == [incidents.AllClear(seq) for seq in range(100)]
    assert len(heard) == 110


@given(st.integers(0, 40), st.binary(min_size=1, max_size=6))
def test_a_damaged_command_is_unusable_or_still_sound(index, damage):
    payload = command(1, wire.keep_out(5, 5, 5))
    for heard in read(payload[:index] + damage + payload[index + len(damage) :]):
        if isinstance(heard, incidents.KeepOutZone):
            assert 0 < heard.radius <= 500
            assert math.hypot(*heard.centre) <= 20_000
