from pilothouse.executive.tree import Status
from pilothouse.skills.signs.report_code import ReportCode
from pilothouse.world.reports import CodeReport


def test_tells_the_judges_and_the_timeline(bench):
    bench.load(ReportCode, code="red;green;blue")
    assert bench.tick() is Status.SUCCESS
    assert bench.reports == [CodeReport(("red", "green", "blue"))]
    assert bench.timeline.events[-1].text == "reports colors red green blue"
