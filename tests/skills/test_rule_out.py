from pilothouse import Status
from pilothouse.skills.objects.rule_out import RuleOut


def test_ends_the_first_visit_but_not_the_second(bench):
    tower = bench.add("light_tower", 20, 0)
    bench.load(RuleOut, object=tower, reason="it is dark")
    assert bench.tick() is Status.FAILURE
    assert bench.task.drop_reason == "light_tower 1 is ruled out: it is dark"
    assert bench.record.ruled_out == [tower.id]
    assert bench.tick() is Status.SUCCESS
