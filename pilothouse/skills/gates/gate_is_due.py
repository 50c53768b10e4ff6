import math

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.gates.gate import Gate, GateRules
from pilothouse.skills.gates.next_move import next_move

_SECONDS_BETWEEN_CHECKS = 1.0
# The share of its first chance that a gate may lose.
_MOST_LOST = 0.7


class GateIsDue(Check):
    """A guard for a gate from SeekGate: fails if what is seen on the way makes it unlikely."""

    gate = Input(Gate, "the gate that the boat is going to pass")
    rules = Input(GateRules, "how gates are recognised")
    _watched: Gate | None = None
    _at_first, _checked_at = 0.0, -math.inf

    def update(self) -> Status:
        world, gate, task = self.world, self.gate, self.task
        if gate is self._watched and world.time - self._checked_at < _SECONDS_BETWEEN_CHECKS:
            return Status.SUCCESS
        located = gate.located(world)
        chance = next_move(world, self.rules, task.taken, task.notes).chance_of(located)
        if gate is not self._watched:
            self._watched, self._at_first = gate, chance
        self._checked_at = world.time
        between = world.motion.point.distance_to(located.point) < gate.line.width / 2
        if chance < (1 - _MOST_LOST) * self._at_first and not between:
            return self.fail(f"the gate at {gate.point} is no longer likely to be the next")
        return Status.SUCCESS
