from pilothouse.executive.tree import Input
from pilothouse.skills.reporting import Reporting
from pilothouse.world.reports import SurveyReport


class ReportSurvey(Reporting):
    """Tells the judges the shape on the seabed, and the number of segments between the breaks."""

    shape = Input(str, "the shape")
    count = Input(int, "the segments")

    def report(self) -> SurveyReport:
        return SurveyReport(self.shape, self.count)
