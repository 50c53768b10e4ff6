from pilothouse import Input, Line, Skill, Status, orders
from pilothouse.competitions.robotx_2018.obstacle_field.corners import ObstacleField

# The share of a side to cross within. A supposed corner may be some way from the true one.
_MIDDLE = 0.8


class CrossField(Skill):
    """Crosses an obstacle field from its nearest side to the opposite one.

    One that the task has already crossed succeeds at once. If WatchSides has seen the boat come in,
    it only leaves by the opposite side.
    """

    field = Input(ObstacleField, "the field")

    def update(self) -> Status:
        if self.task.notes.get("crossed"):
            return Status.SUCCESS
        if self.handle is None:
            length, sides = self.world.vehicle.length, self.field.sides
            entered_by = self.task.notes.get("entered_by")
            inside = entered_by is not None
            start = sides[entered_by or 0].centre.point if inside else self.world.motion.point
            way_in, way_out = self.field.way_across(start)
            beyond = way_out.centre.to_world(1.8 * length)
            order = orders.Waypoint(
                self.world.area.nearest_inside(beyond, length),
                tolerance=0.7 * length,
                stop=False,
                through=(_middle_of(way_in), _middle_of(way_out))[inside:],
                avoid=tuple(
                    sides[(sides.index(way_in) - turn) % 4] for turn in (1, 3, 4)[: 2 + inside]
                ),
            )
            self.command(order)
        status = self.order_status()
        if status is Status.SUCCESS:
            self.task.remember("crossed", True)
        return status


def _middle_of(side: Line) -> Line:
    return Line(*(side.centre.to_world(0, way * _MIDDLE * side.width / 2) for way in (-1, 1)))
