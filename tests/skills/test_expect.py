from pilothouse.executive.nodes.expect import Expect


def test_states_a_total_not_an_increment(bench):
    bench.load(Expect, points=30)
    bench.tick()
    bench.tick()
    assert bench.record.expected_score == 30
