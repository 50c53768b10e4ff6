from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import InOut, Input, Status
from pilothouse.skills.gates.gate import Gate, GateRules
from pilothouse.world.orders import StandOff


class ReadGateColors(Skill):
    """Succeeds once colour shows which way a gate faces, going closer to look if it must.

    It turns the gate round if it was guessed wrong, and fails if a close look shows no colour.
    """

    gate = InOut(Gate, "the gate")
    rules = Input(GateRules, "which colour lies on which side")
    patience = Input(float, "seconds to look from close by", default=4.0)

    def initialise(self) -> None:
        self._looking_since: float | None = None

    def update(self) -> Status:
        world, gate = self.world, self.gate
        if agreement := gate.agreement(world, self.rules):
            self.gate = gate if agreement > 0 else gate.reversed()
            return Status.SUCCESS
        if self.handle is None:
            distance = max(gate.line.width, 2 * world.vehicle.length)
            self.command(StandOff(gate.centre.point, distance, gate.reversed().centre.heading))
        if (status := self.order_status()) is not Status.SUCCESS:
            return status
        if self._looking_since is None:
            self._looking_since = self.clock.now()
        if self.clock.now() - self._looking_since >= self.patience:
            return self.fail("neither buoy shows a colour")
        return Status.RUNNING
