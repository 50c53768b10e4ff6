from pilothouse.executive.tree import Input
from pilothouse.skills.reporting import Reporting
from pilothouse.world.reports import GatesReport


class ReportGates(Reporting):
    """Tells the judges which of the entrance gates the boat came in and went out by."""

    entry = Input(int, "from 1 at the red end")
    exit = Input(int, "from 1 at the red end")

    def report(self) -> GatesReport:
        return GatesReport(self.entry, self.exit)
