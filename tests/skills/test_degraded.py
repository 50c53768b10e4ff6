import pytest

from pilothouse.executive.nodes.degraded import Degraded
from pilothouse.executive.tree import Status
from pilothouse.world.errors import InputError


def test_lowers_the_expected_points_once_when_its_child_succeeds(bench):
    bench.task.expect(100)
    bench.load(Degraded, "<AlwaysSuccess/>", worth=0.5, reason="guessed")
    assert [bench.tick(), bench.tick()] == [Status.SUCCESS] * 2
    assert bench.record.expected_score == 50
    assert "guessed" in bench.timeline.events[0].text


def test_costs_nothing_when_its_child_fails(bench):
    bench.load(Degraded, "<AlwaysFailure/>", worth=0.5, reason="guessed")
    assert bench.tick() is Status.FAILURE
    assert not bench.record.fallbacks


def test_a_worth_above_one_is_refused_at_load(bench):
    with pytest.raises(InputError, match="from 0 to 1"):
        bench.load_xml('<Degraded worth="50" reason="x"><AlwaysSuccess/></Degraded>')
