import math

from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.signs.choosing import BySymbol
from pilothouse.skills.signs.faces import faces_of
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point, wrap
from pilothouse.world.messages import UNKNOWN


class FindFace(BySymbol):
    """Succeeds, giving the nearest, if a target has a face that matches."""

    target = Input(MappedObject, "the target")
    distance = Input(float, "metres from the face to `station`")
    sign = Output(Point, "the face's placard")
    station = Output(Point, "a place square in front of it")
    heading_deg = Output(float, "the heading from there to the face")
    any_read = Output(bool, "whether a colour or a shape has been read on any of its faces")

    def update(self) -> Status:
        faces = faces_of(self.target, self.world)
        self.any_read = any({each.color, each.shape} != {UNKNOWN} for each in faces)
        face = self.pick([(each, each) for each in faces])
        if face is None:
            return self.none_suits("face")
        self.sign, self.station = face.point, face.point.moved(face.facing, self.distance)
        self.heading_deg = math.degrees(wrap(face.facing + math.pi))
        return Status.SUCCESS
