import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.entrance.listen_for_gate import ListenForGate


@pytest.mark.parametrize(("east", "gate"), [(-10, 1), (0, 2), (10, 3)])
def test_four_pings_settle_it(bench, row, ping, east, gate):
    bench.load(ListenForGate, gates=row, frequency_khz=30)
    bench.tick()
    assert [ping(30, east) for _ in range(4)][2:] == [Status.RUNNING, Status.SUCCESS]
    assert bench.keys["gate"] == gate


def test_echoes_another_pinger_and_split_votes_settle_nothing(bench, row, ping):
    bench.load(ListenForGate, gates=row, frequency_khz=30)
    bench.tick()
    for _ in range(6):
        heard = [ping(-30, 0), ping(30, 40), ping(30, 0, 35), ping(30, -10), ping(30, 10)]
        assert set(heard) == {Status.RUNNING}
