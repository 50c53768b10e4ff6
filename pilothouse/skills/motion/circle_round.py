from pilothouse.executive.tree import Input
from pilothouse.skills.motion.base import OrderSkill
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Circle, Order


def usual_radius(world: World) -> float:
    return 1.1 * world.vehicle.length + 0.5


class CircleRound(OrderSkill):
    """Circles a place, going round whatever lies on the circle."""

    centre = Input(Point, "the middle of the circle")
    radius = Input(float, "metres; left out, 1.1 hull lengths and half a metre", default=None)
    clockwise = Input(bool, "as seen from above", default=True)
    turns = Input(float, "how many times round", default=1.0)
    speed = Input(float, "metres a second", default=None)
    within = Input(float, "metres beyond which the count of turns starts again", default=None)

    def order(self) -> Order:
        radius = usual_radius(self.world) if self.radius is None else self.radius
        return Circle(self.centre, radius, self.clockwise, self.turns, self.speed, self.within)
