import math

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.looking.looked import has_looked, same_side
from pilothouse.skills.signs.faces import faces_of
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point


class FindUnreadSide(Check):
    """Succeeds if a target has a side that has been neither read nor looked at.

    A face that is seen but unread comes first, then the one opposite a known face, then the rest.
    """

    target = Input(MappedObject, "the target")
    place = Output(Point, "where the target is")
    bearing_deg = Output(float, "from the target to that side")

    def update(self) -> Status:
        world, place = self.world, self.target.point
        faces, near_side = faces_of(self.target, world), place.bearing_to(world.motion.point)
        first = min(faces, key=lambda face: face.id).facing if faces else 0.0
        quarters = [first + quarter * math.pi / 2 for quarter in range(4)]
        quarters.sort(key=lambda side: -math.cos(side - near_side))
        likeliest = [face.facing + turn for turn in (0.0, math.pi) for face in faces]
        for side in (*likeliest, *quarters):
            read = any(face.is_read and same_side(face.facing, side) for face in faces)
            if not (read or has_looked(self.task.notes, place, side)):
                self.place, self.bearing_deg = place, math.degrees(side)
                return Status.SUCCESS
        return self.fail("every side has been looked at")
