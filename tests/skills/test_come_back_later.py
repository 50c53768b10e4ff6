from pilothouse.executive.nodes.come_back_later import ComeBackLater
from pilothouse.executive.tree import Status


def test_ends_the_tree_and_says_when_to_return(bench):
    bench.load(ComeBackLater, reason="too dark", seconds=90)
    assert bench.tick() is Status.FAILURE
    assert (bench.task.drop_reason, bench.task.put_off_for) == ("too dark", 90)


def test_lets_the_task_finish_once_its_visits_are_used(bench):
    bench.record.returns = 1
    bench.load(ComeBackLater, reason="too dark")
    assert bench.tick() is Status.SUCCESS
    assert bench.task.put_off_for is None
