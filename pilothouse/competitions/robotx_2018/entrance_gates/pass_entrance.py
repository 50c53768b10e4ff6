from pilothouse import Input, Line, orders
from pilothouse.competitions.robotx_2018.entrance_gates.gate_line import GateLine
from pilothouse.skills import OrderSkill


class PassEntrance(OrderSkill):
    """Goes in or out by one of the entrance gates, and keeps out of the other two."""

    gates = Input(GateLine, "the row of gates")
    gate = Input(int, "which, from 1 at the red end")
    outward = Input(bool, "whether the boat is leaving", default=False)

    def order(self) -> orders.Order:
        lines, length = self.gates.located(self.world).gates, self.world.vehicle.length
        if not 1 <= self.gate <= len(lines):
            raise ValueError(f"there is no gate {self.gate}")
        line = lines.pop(self.gate - 1)
        line = Line(*line[::-1]) if self.outward else line
        return orders.Waypoint(
            self.world.area.nearest_inside(line.centre.to_world(2.2 * length), length),
            tolerance=length,
            stop=False,
            through=(line,),
            avoid=tuple(lines),
        )
