from pilothouse.executive.tree import Input
from pilothouse.skills.reporting import Reporting
from pilothouse.world.reports import BodyReport


class ReportReadiness(Reporting):
    """Tells the judges that the boat is where they asked it to be."""

    request = Input(int, "the number of their request")

    def report(self) -> BodyReport:
        return BodyReport("readiness", {"command_seq": self.request})
