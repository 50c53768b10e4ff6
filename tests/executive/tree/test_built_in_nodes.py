"""The nodes, and the cases, that the differential test cannot reach."""

from collections import deque

import pytest

from pilothouse.executive.tree import Status
from pilothouse.executive.tree.limits import MAX_RETICKS
from tests.executive.tree.rig import Rig, play

CASES = [
    ('Timeout msec="300"', {"a": "R"}, "RRRFR", "a a a halt:a a"),
    ('Timeout msec="300"', {"a": "RRS"}, "RRS", "a a a"),
    ('Timeout msec="0"', {"a": "R"}, "RRR", "a a a"),
    ('Timeout msec="1"', {"a": "K"}, "KK", "a a"),
    ('Delay delay_msec="200"', {"a": "RF"}, "RRRFR", "a a"),
    ('Delay delay_msec="0"', {"a": "S"}, "S", "a"),
    ("RecoveryNode", {"a": "FS", "b": "S"}, "S", "a b a"),
    ("RecoveryNode", {"a": "F", "b": "RS"}, "RF", "a b b a"),
    ('RecoveryNode number_of_retries="2"', {"a": "F", "b": "S"}, "F", "a b a b a"),
    ('RecoveryNode number_of_retries="0"', {"a": "F", "b": "S"}, "F", "a"),
    ("RecoveryNode", {"a": "F", "b": "FK"}, "FF", "a b a b"),
    ("RecoveryNode", {"a": "KRS", "b": "S"}, "KRS", "a a a"),
    ("PipelineSequence", {"a": "SRR", "b": "RRS"}, "RRS", "a b a b a b halt:a"),
    ("PipelineSequence", {"a": "SF", "b": "R"}, "RF", "a b a halt:b"),
    ("PipelineSequence", {"a": "R", "b": "S"}, "RR", "a a"),
    ("PipelineSequence", {"a": "K", "b": "KS"}, "KS", "a b a b"),
    ("RoundRobin", {"a": "S", "b": "RS", "c": "S"}, "SRSFS", "a b b c a"),
    ('RoundRobin wrap_around="true"', {"a": "S", "b": "SF"}, "SSSS", "a b a b a"),
    ('RoundRobin wrap_around="true"', {"a": "F", "b": "F"}, "FF", "a b a b"),
    ("RoundRobin", {"a": "K", "b": "K"}, "K", "a b"),
    ("TryCatch", {"a": "S", "b": "RS", "c": "S"}, "RS", "a b b"),
    ("TryCatch", {"a": "F", "b": "S", "c": "RS"}, "RF", "a c c"),
    ("TryCatch", {"a": "K", "b": "S"}, "K", "a"),
    ("SequenceStar", {"a": "S", "b": "FS"}, "FSS", "a b b a b"),
    ('RetryUntilSuccesful num_attempts="2"', {"a": "F"}, "RF", "a a"),
    ('Parallel success_threshold="1"', {"a": "R", "b": "S"}, "S", "a b halt:a"),
    ('Parallel threshold="1" failure_threshold="2"', {"a": "F", "b": "RF"}, "RF", "a b b"),
    ("IfThenElse", {"a": "K", "b": "S"}, "F", "a"),
    ("IfThenElse", {"a": "RFRS", "b": "S"}, "RFRS", "a a a a b"),
    ('BlackboardCheckDouble value_A="1" value_B="1.0"', {"a": "S"}, "S", "a"),
    ('BlackboardCheckBool value_A="true" value_B="0"', {"a": "S"}, "F", ""),
]


def wrap(start_tag, body):
    return f"<{start_tag}>{body}</{start_tag.split()[0]}>"


@pytest.mark.parametrize(("start_tag", "leaves", "results", "log"), CASES)
def test_results_and_order_of_ticks(start_tag, leaves, results, log):
    rig = Rig(wrap(start_tag, play(**leaves)))
    assert (rig.run(len(results)), rig.log()) == (results, log)


@pytest.mark.parametrize(
    ("start_tag", "leaves", "log"),
    [
        ("SequenceStar", {"a": "S", "b": "R"}, "halt:b a b"),
        ("SequenceWithMemory", {"a": "S", "b": "R"}, "halt:b b"),
        ("RoundRobin", {"a": "F", "b": "R"}, "halt:b a b"),
        ("TryCatch", {"a": "R", "b": "R"}, "halt:a a"),
        ('TryCatch catch_on_halt="true"', {"a": "R", "b": "R"}, "halt:a b halt:b a"),
        ('TryCatch catch_on_halt="true"', {"a": "F", "b": "R"}, "halt:b a b"),
    ],
)
def test_halting_and_starting_again(start_tag, leaves, log):
    rig = Rig(wrap(start_tag, play(**leaves)))
    rig.run(2)
    rig.log()
    rig.tree.halt()
    rig.run(1)
    assert rig.log() == log


def test_sleep_follows_the_injected_clock():
    rig = Rig('<Sleep msec="300"/>')
    assert rig.run(50, period=0) == "R" * 50
    assert rig.run(8) == "RRRSRRRS"


def test_rate_controller_paces_a_pipeline():
    rig = Rig(wrap("PipelineSequence", wrap('RateController hz="4"', play(a="S")) + play(b="R")))
    assert (rig.run(7), rig.log()) == ("RRRRRRR", "a b b b a b b b a b")


def test_blackboard_check_halts_its_child_on_a_mismatch():
    check = 'BlackboardCheckString value_A="{mode}" value_B="go" return_on_mismatch="RUNNING"'
    rig = Rig(wrap(check, play(a="R")), mode="go")
    rig.run(1)
    rig.board["mode"] = "stop"
    assert (rig.run(1), rig.log()) == ("R", "a halt:a")


def test_waiting_for_an_update_halts_its_child():
    rig = Rig(wrap('WaitValueUpdate entry="{fix}"', play(a="R")), fix=1)
    rig.run(1)
    rig.tree.halt()
    assert (rig.run(1), rig.log()) == ("R", "a halt:a")


@pytest.mark.parametrize(("make", "left"), [(list, ["x", "y"]), (deque, [])])
def test_loop_copies_a_list_and_consumes_a_deque(make, left):
    body = wrap('LoopString queue="{names}" value="{name}"', '<Script code="all += name"/>')
    rig = Rig(body, names=make("xy"), all="")
    assert (rig.run(3), rig.board["all"], list(rig.board["names"])) == ("RRS", "xy", left)


def test_set_blackboard_converts_copies_and_follows_an_indirect_key():
    rig = Rig(
        """<Sequence>
          <SetBlackboard output_key="count" value="7"/>
          <SetBlackboard output_key="{target}" value="{count}"/>
          <SetBlackboard output_key="text" value="7"/>
          <UnsetBlackboard key="target"/>
        </Sequence>""",
        count=1,
        target="copy",
    )
    assert rig.run(1) == "S"
    assert dict(rig.board.items()) == {"count": 7, "copy": 7, "text": "7"}


def test_an_endless_repeat_gives_the_tick_back():
    rig = Rig(wrap('Repeat num_cycles="-1"', play(a="S")))
    assert rig.tree.tick() is Status.RUNNING
    assert len(rig.events) == 1 + MAX_RETICKS


def test_endless_recovery_gives_the_tick_back():
    rig = Rig(wrap('RecoveryNode number_of_retries="1000000000"', play(a="F", b="S")))
    assert (rig.run(1), len(rig.events)) == ("R", 2 * MAX_RETICKS)
