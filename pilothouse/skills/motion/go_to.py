from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import OrderSkill, radians
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Order, Waypoint


class GoTo(OrderSkill):
    """Goes to a place by a planned path. Fails, saying why, if there is none."""

    to = Input(Point, "where, as north;east")
    heading_deg = Input(float, "the heading to end on", default=None)
    speed = Input(float, "metres a second; left out, cruising speed", default=None)
    tolerance = Input(float, "how far short it may end if the place is taken", default=None)
    stop_there = Input(bool, "false finishes under way", default=True, name="stop")

    def order(self) -> Order:
        heading = radians(self.heading_deg)
        return Waypoint(self.to, heading, self.speed, self.tolerance, self.stop_there)
