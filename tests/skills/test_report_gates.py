from pilothouse.executive.tree import Status
from pilothouse.skills.entrance.report_gates import ReportGates
from pilothouse.world.reports import GatesReport


def test_tells_the_judges(bench):
    bench.load(ReportGates, entry=3, exit=1)
    assert (bench.tick(), bench.reports) == (Status.SUCCESS, [GatesReport(3, 1)])
