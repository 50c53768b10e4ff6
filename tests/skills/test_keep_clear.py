import pytest

from pilothouse.executive.nodes.keep_clear import KeepClear
from pilothouse.executive.tree import Status
from pilothouse.world.geometry import Line, Point

LINE = Line(Point(10, -5), Point(10, 5))


@pytest.mark.parametrize("ending", ["arrive", "halt"])
def test_holds_its_lines_only_while_its_child_runs(bench, ending):
    bench.load(KeepClear, '<GoTo to="20;0"/>', lines=[LINE])
    assert bench.tick() is Status.RUNNING
    assert list(bench.task.keep_clear.values()) == [(LINE,)]
    if ending == "halt":
        bench.halt()
    else:
        bench.arrive()
        assert bench.tick() is Status.SUCCESS
    assert not bench.task.keep_clear
