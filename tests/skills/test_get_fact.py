from pilothouse.executive.nodes.get_fact import GetFact
from pilothouse.executive.tree import Status


def test_a_fact_is_known_only_with_enough_confidence(bench):
    bench.load(GetFact, fact="bay")
    bench.facts.learn("bay", 1, 0.5, "test")
    assert bench.tick() is Status.FAILURE
    bench.facts.learn("bay", 2, 0.9, "test")
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["value"] == 2
