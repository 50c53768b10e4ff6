"""What the gate tasks share: gates are pairs of objects, named port then starboard."""

from typing import Annotated

from pydantic import Field

from pilothouse import Line, Pose
from pilothouse.competitions.common.scoring.verdicts import Places
from pilothouse.fields import FieldError, Name
from pilothouse.scoring import CourseInfo, Rule


class GatesRule(Rule):
    gates: Annotated[tuple[tuple[Name, Name], ...], Field(min_length=1, max_length=500)]

    def check(self, course: CourseInfo) -> None:
        for index, ids in enumerate(self.gates):
            port, starboard = (course.afloat(each, "gates", index) for each in ids)
            if port.point == starboard.point:
                raise FieldError("a gate needs two objects in different places", "gates", index)
            if index and set(ids) == set(self.gates[index - 1]):
                raise FieldError("this gate is the same as the one before it", "gates", index)

    def ordered_gates(self) -> tuple[tuple[str, str], ...]:
        return self.gates

    def lines(self, course: CourseInfo) -> list[Line]:
        return [Line(*(course.afloat(each).point for each in ids)) for ids in self.gates]

    def places(self, course: CourseInfo) -> Places:
        return {("gates", at): line.centre.point for at, line in enumerate(self.lines(course))}

    def drawing(self, course: CourseInfo) -> list[Pose | Line]:
        return [mark for line in self.lines(course) for mark in (line, line.centre)]

    def red_side(self, course: CourseInfo) -> str:
        """The day's rule of the road, which is public. Port, unless the colours say otherwise."""
        votes = sum(
            (course.afloat(port).color == "red")
            + (course.afloat(starboard).color == "green")
            - (course.afloat(starboard).color == "red")
            - (course.afloat(port).color == "green")
            for port, starboard in self.gates
        )
        return "port" if votes >= 0 else "starboard"
