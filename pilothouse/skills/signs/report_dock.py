from pilothouse.executive.tree import Input
from pilothouse.skills.reporting import Reporting
from pilothouse.world.reports import DockReport


class ReportDock(Reporting):
    """Tells the judges the symbol of the bay that the boat docks in."""

    color = Input(str, "its colour")
    shape = Input(str, "its shape")

    def report(self) -> DockReport:
        return DockReport(self.color, self.shape)
