from pilothouse.executive.tree import Input
from pilothouse.skills.reporting import Reporting
from pilothouse.world.reports import DeliveryReport


class ReportDelivery(Reporting):
    """Tells the judges the symbol on the face that the boat shoots at."""

    color = Input(str, "its colour")
    shape = Input(str, "its shape")

    def report(self) -> DeliveryReport:
        return DeliveryReport(self.color, self.shape)
