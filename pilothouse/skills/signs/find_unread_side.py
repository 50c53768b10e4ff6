import math

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.looking.looked import has_looked, same_side, sides_looked_at
from pilothouse.skills.signs.faces import faces_of
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point


class FindUnreadSide(Check):
    """Succeeds if a target has a side that has been neither read nor looked at.

    A face that is seen but unread comes first, then the one opposite a known face, then the rest.
    With `color`, a face that was read only from afar counts too, and first if it seems right.
    """

    target = Input(MappedObject, "the target")
    color = Input(str, "the colour that is sought", default=None, vocabulary="colour")
    place = Output(Point, "where the target is")
    bearing_deg = Output(float, "from the target to that side")
    has_face = Output(bool, "whether a face has been seen on that side")
    blank_sides = Output(int, "the sides looked at, if no face has been seen at all; or else 0")

    def update(self) -> Status:
        world, notes = self.world, self.task.notes
        place = world.objects.get(self.target.id, self.target).point
        faces, near_side = faces_of(self.target, world), place.bearing_to(world.motion.point)
        looks = sides_looked_at(notes, place)
        first = min(faces, key=lambda face: face.id).facing if faces else (*looks, near_side)[0]
        quarters = [first + quarter * math.pi / 2 for quarter in range(4)]
        quarters.sort(key=lambda side: -math.cos(side - near_side))
        read = [e for e in faces if e.is_read and not (self.color and e.from_afar)]
        hopeful = [each.facing for each in faces if each.could_show(self.color, None)]
        opposite = [face.facing + math.pi for face in faces]
        others = [face.facing for face in faces]

        def is_seen(side: float) -> bool:
            return any(same_side(face.facing, side) for face in faces)

        for side in (*hopeful, *(e for e in opposite if not is_seen(e)), *others, *quarters):
            if not (any(same_side(e.facing, side) for e in read) or has_looked(notes, place, side)):
                self.place, self.bearing_deg = place, math.degrees(side)
                self.has_face, self.blank_sides = is_seen(side), 0 if faces else len(looks)
                return Status.SUCCESS
        return self.fail("every side has been looked at")
