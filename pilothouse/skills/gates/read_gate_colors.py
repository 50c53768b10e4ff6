from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import InOut, Input, Status
from pilothouse.skills.gates.gate import Gate, GateRules
from pilothouse.skills.gates.pairing import SURE_OF_DIRECTION, direction_in_line, pair_buoys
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
        world, gate, rules = self.world, self.gate, self.rules
        others = pair_buoys(world, rules, self.task.taken.union(gate.ids)).gates
        direction = direction_in_line(gate, others, world, rules)
        if abs(direction) < SURE_OF_DIRECTION and self._is_looking(gate):
            return Status.RUNNING
        if abs(direction) < 1e-6:
            return self.fail("no colour shows which way it faces")
        self.gate = gate if direction > 0 else gate.reversed()
        return Status.SUCCESS

    def _is_looking(self, gate: Gate) -> bool:
        if self.handle is None:
            # At one buoy, as a wide gate's two may not both be within the camera's range.
            world = self.world
            buoys = sorted(gate.buoys(world), key=lambda each: not each.from_afar)
            place = buoys[0].point if buoys else gate.point
            self.command(StandOff(place, world.look_distance, gate.reversed().centre.heading))
        if self.order_status() is Status.RUNNING:
            return True
        if self._looking_since is None:
            self._looking_since = self.clock.now()
        return self.clock.now() - self._looking_since < self.patience
