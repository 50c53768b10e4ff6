import math
from collections import Counter

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.looking.looked import has_looked, same_side
from pilothouse.skills.signs.faces import faces_of
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point, wrap
from pilothouse.world.messages import SYMBOL_SERVICE

_SECTOR_DEG, _TICKS_TO_NOTICE = 10, 8


class FindUnreadSide(Check):
    """Succeeds if a target has a side that has been neither read nor looked at.

    A face that is seen but unread comes first, then the one opposite a known face, then the rest.
    With `color`, a face that was read only from afar counts too, and first if it seems right.
    """

    target = Input(MappedObject, "the target")
    color = Input(str, "the colour that is sought", default=None, vocabulary="colour")
    place = Output(Point, "where the target is")
    bearing_deg = Output(float, "from the target to that side")
    blank_deg = Output(
        float, "the angle round it from which it has been watched, with no face seen"
    )

    # For each sector round the target, the ticks in which a face there would have shown.
    _watched: Counter[int] | None = None

    def update(self) -> Status:
        world, notes = self.world, self.task.notes
        place = world.objects.get(self.target.id, self.target).point
        faces, near_side = faces_of(self.target, world), place.bearing_to(world.motion.point)
        watched = self._sides_watched(place)
        spans = (abs(wrap(one - other)) for one in watched for other in watched)
        self.blank_deg = 0.0 if faces else math.degrees(max(spans, default=0.0))
        first = min(faces, key=lambda face: face.id).facing if faces else (*watched, near_side)[0]
        quarters = [first + quarter * math.pi / 2 for quarter in range(4)]
        quarters.sort(key=lambda side: -math.cos(side - near_side))
        read = [e for e in faces if e.is_read and not (self.color and e.from_afar)]
        hopeful = [each.facing for each in faces if each.could_show(self.color, None)]
        opposite = [face.facing + math.pi for face in faces]
        others = [face.facing for face in faces]

        def is_seen(side: float) -> bool:
            return any(same_side(face.facing, side) for face in faces)

        for side in (*hopeful, *(e for e in opposite if not is_seen(e)), *others, *quarters):
            blank = not is_seen(side) and any(same_side(each, side) for each in watched)
            is_read = any(same_side(each.facing, side) for each in read)
            if not (is_read or blank or has_looked(notes, place, side)):
                self.place, self.bearing_deg = place, math.degrees(side)
                return Status.SUCCESS
        return self.fail("every side has been looked at")

    def _sides_watched(self, place: Point) -> list[float]:
        world, watched = self.world, self._watched or Counter()
        self._watched = watched
        if world.silence(SYMBOL_SERVICE) < 1 and world.sight.reads_sign(world.motion.pose, place):
            watched[round(math.degrees(place.bearing_to(world.motion.point)) / _SECTOR_DEG)] += 1
        sectors = (each for each, ticks in watched.items() if ticks >= _TICKS_TO_NOTICE)
        return [math.radians(_SECTOR_DEG * each) for each in sectors]
