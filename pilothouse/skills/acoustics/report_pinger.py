from pilothouse.executive.tree import Input
from pilothouse.skills.reporting import Reporting
from pilothouse.world.geometry import Point
from pilothouse.world.reports import PingerReport


class ReportPinger(Reporting):
    """Tells the judges where the pinger is, and the colour of the buoy nearest to it."""

    place = Input(Point, "left out, only the colour is reported", default=None)
    color = Input(str, "the buoy's colour")

    def report(self) -> PingerReport:
        return PingerReport(self.place, self.color)
