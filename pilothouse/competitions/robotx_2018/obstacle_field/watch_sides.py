from pilothouse import Input, Point, Skill, Status
from pilothouse.competitions.robotx_2018.obstacle_field.corners import ObstacleField

# In hull lengths: this near a side, the boat cannot be sure that it is still inside. A supposed
# corner may be some way from the true one.
_DOUBT, _DOUBT_IF_SUPPOSED = 0.25, 0.8
# Viewpoints further apart than this share of their reach have a part of the track missing between.
_LONGEST_STEP = 0.3


class WatchSides(Skill):
    """Notes the side by which the boat came into an obstacle field, while other work goes on in it.

    CrossField then has only to leave by the opposite side. It never finishes.
    """

    field = Input(ObstacleField, "the field")

    def initialise(self) -> None:
        self.task.remember("entered_by", None)
        self._outside: int | None = None
        # The boat is often inside already when the field is recognised.
        coverage, track = self.world.coverage, [self.world.motion.point]
        for place in reversed(coverage.viewpoints):
            if place.distance_to(track[-1]) > _LONGEST_STEP * coverage.reach:
                break
            track.append(place)
        for place in reversed(track):
            self._take(place)

    def update(self) -> Status:
        self._take(self.world.motion.point)
        return Status.RUNNING

    def _take(self, here: Point) -> None:
        field = self.field
        doubt = self.world.vehicle.length * (_DOUBT if len(field.ids) == 4 else _DOUBT_IF_SUPPOSED)
        depths = [side.centre.to_body(here)[0] for side in field.sides]
        near = [number for number, depth in enumerate(depths) if depth < doubt]
        entered_by = self.task.notes["entered_by"]
        if len(near) > 1 or (near and self._outside not in (None, near[0])):
            self._outside = entered_by = None
        elif near and depths[near[0]] < -doubt:
            if entered_by == (near[0] + 2) % 4:
                self.task.remember("crossed", True)
            self._outside, entered_by = near[0], None
        elif near and entered_by not in (near[0], (near[0] + 2) % 4):
            entered_by = None
        elif not near and self._outside is not None:
            self._outside, entered_by = None, self._outside
        if entered_by != self.task.notes["entered_by"]:
            self.task.remember("entered_by", entered_by)
