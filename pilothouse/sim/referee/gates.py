"""What the gate tasks share: gates are pairs of objects, named port then starboard."""

from typing import Annotated

from pydantic import Field

from pilothouse.sim.referee.rule import Layout, Moment, TaskSpec
from pilothouse.world.geometry import Line, Point
from pilothouse.world.schema import FieldError, Name
from pilothouse.world.yamlfile import KeyPath

_LONGEST_STEP = 5.0


class GatesSpec(TaskSpec):
    gates: Annotated[tuple[tuple[Name, Name], ...], Field(min_length=1, max_length=500)]

    def check(self, layout: Layout) -> None:
        for index, ids in enumerate(self.gates):
            port, starboard = (layout.afloat(each, "gates", index) for each in ids)
            if port.point == starboard.point:
                raise FieldError("a gate needs two objects in different places", "gates", index)
            if index and set(ids) == set(self.gates[index - 1]):
                raise FieldError("this gate is the same as the one before it", "gates", index)

    def places(self, layout: Layout) -> dict[KeyPath, Point]:
        return {
            ("gates", index): Line(
                layout.afloat(port).point, layout.afloat(starboard).point
            ).centre.point
            for index, (port, starboard) in enumerate(self.gates)
        }

    def red_side(self, layout: Layout) -> str:
        """The day's rule of the road, which is public. Port, unless the colours say otherwise."""
        votes = sum(
            (layout.afloat(port).color == "red")
            + (layout.afloat(starboard).color == "green")
            - (layout.afloat(starboard).color == "red")
            - (layout.afloat(port).color == "green")
            for port, starboard in self.gates
        )
        return "port" if votes >= 0 else "starboard"


def crossing(port: str, starboard: str, moment: Moment) -> int:
    """1 if the boat's centre has just gone forwards between two objects, -1 if backwards."""
    line = Line(moment.scene.where(port), moment.scene.where(starboard))
    if line.port.distance_to(moment.pose.point) > line.width + _LONGEST_STEP:
        return 0
    # The buoys drift too, so the last pose is judged against where they were then.
    earlier = Line(moment.scene.was(port), moment.scene.was(starboard))
    start = line.centre.to_world(*earlier.centre.to_body(moment.before.point))
    return line.crossing(start, moment.pose.point)
