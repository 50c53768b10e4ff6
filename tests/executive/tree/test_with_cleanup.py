import pytest

from pilothouse.executive.tree import Status
from tests.executive.tree.rig import Rig, play


def guarded(body, cleanup):
    return f"<WithCleanup>{body}{cleanup}</WithCleanup>"


SURVEY = guarded(play(work="R"), play(stow="RS"))


@pytest.mark.parametrize(
    ("work", "stow", "results"),
    [("S", "RS", "RS"), ("F", "RS", "RF"), ("S", "RF", "RF"), ("K", "RS", "RK"), ("S", "RK", "RS")],
)
def test_the_cleanup_runs_to_its_end_after_the_body(work, stow, results):
    rig = Rig(guarded(play(work=work), play(stow=stow)))
    assert (rig.run(2), rig.log()) == (results, "work stow stow")
    assert not rig.tree.needs_cleanup


def test_the_reason_names_the_body_first():
    rig = Rig(guarded(play(work="F"), play(stow="F")))
    rig.run(1)
    assert rig.tree.reason == (
        "Play 'work' (<text>:2): as planned;"
        " then its clean-up failed: Play 'stow' (<text>:2): as planned"
    )


def test_a_halt_ticks_nothing_and_leaves_a_debt():
    rig = Rig(SURVEY)
    tree = rig.tree
    assert not tree.needs_cleanup
    tree.tick()
    assert (tree.needs_cleanup, tree.cleaning_up) == (True, False)
    tree.halt()
    assert (rig.log(), tree.needs_cleanup, tree.cleaning_up) == ("work halt:work", True, True)
    assert [tree.tick_cleanup(), tree.tick_cleanup()] == [Status.RUNNING, Status.SUCCESS]
    assert (rig.log(), tree.needs_cleanup, tree.cleaning_up) == ("stow stow", False, False)


def test_debts_are_paid_innermost_first_and_a_failure_stops_none():
    rig = Rig(guarded(guarded(play(work="R"), play(inner="F")), play(outer="S")))
    rig.tree.tick()
    rig.tree.halt()
    assert rig.tree.tick_cleanup() is Status.FAILURE
    assert rig.log() == "work halt:work inner outer"
    assert "'inner'" in rig.tree.reason


def test_a_halted_cleanup_is_owed_once_and_starts_over():
    rig = Rig(guarded(play(work="S"), f"<Sequence>{play(first='S', stow='RRS')}</Sequence>"))
    rig.tree.tick()
    rig.tree.halt()
    rig.tree.tick_cleanup()
    rig.tree.halt()
    assert rig.tree.tick_cleanup() is Status.SUCCESS
    assert rig.log() == "work first stow halt:stow first stow halt:stow first stow"


def test_a_timeout_is_not_reported_until_the_cleanup_is_done():
    rig = Rig(f'<Timeout msec="100">{SURVEY}</Timeout>')
    assert (rig.run(4), rig.log()) == ("RRRF", "work halt:work stow stow")
    assert "timed out after 0.1 s in Play 'work'" in rig.tree.reason


def test_what_follows_a_timeout_waits_for_the_cleanup():
    rig = Rig(f'<Fallback><Timeout msec="100">{SURVEY}</Timeout>{play(then="S")}</Fallback>')
    assert (rig.run(4), rig.log()) == ("RRRS", "work halt:work stow stow then")


def test_a_retry_waits_for_the_cleanup():
    retry = '<RetryUntilSuccessful num_attempts="2"><Timeout msec="100">{}</Timeout>'
    rig = Rig(retry.format(SURVEY) + "</RetryUntilSuccessful>")
    assert (rig.run(4), rig.log()) == ("RRRR", "work halt:work stow stow work")


def test_a_branch_that_takes_over_is_held_during_the_cleanup():
    rig = Rig(f"<ReactiveFallback>{play(evade='FR')}{SURVEY}</ReactiveFallback>")
    assert (rig.run(4), rig.log()) == ("RRRR", "evade work evade halt:work stow stow evade")


def test_a_false_while_waits_for_the_cleanup():
    rig = Rig(f'<Sequence _while="go">{SURVEY}</Sequence>', go=True)
    rig.run(1)
    rig.board["go"] = False
    assert (rig.run(4), rig.log()) == ("RRKK", "work halt:work stow stow")


def test_a_debt_that_arises_inside_an_owed_cleanup_goes_first():
    inner = f'<Timeout msec="100">{guarded(play(lift="R"), play(lock="S"))}</Timeout>'
    rig = Rig(guarded(play(work="R"), f"<Fallback>{inner}{play(cut='S')}</Fallback>"))
    rig.tree.tick()
    rig.tree.halt()
    rig.tree.tick_cleanup()
    rig.clock.advance(0.1)
    assert rig.tree.tick_cleanup() is Status.SUCCESS
    assert rig.log() == "work halt:work lift halt:lift lock cut"
