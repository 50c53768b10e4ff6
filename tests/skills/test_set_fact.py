import pytest

from pilothouse.executive.nodes.set_fact import SetFact


def test_a_guess_does_not_displace_a_sure_fact(bench):
    bench.load(SetFact, fact="code", value=["red", "blue"], confidence=0.9)
    bench.tick()
    bench.load(SetFact, fact="code", value=["green"], confidence=0.3)
    bench.tick()
    assert bench.facts.known("code").value == ["red", "blue"]


def test_refuses_a_value_that_the_journal_could_not_keep(bench):
    bench.load(SetFact, fact="code", value={1, 2})
    with pytest.raises(TypeError, match="cannot be kept in the journal"):
        bench.tick()
