import math

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.skills.gates.gate import Gate, GateRules
from pilothouse.skills.gates.next_move import Move, next_move
from pilothouse.skills.looking.looked import note_look
from pilothouse.world.geometry import Line, Point
from pilothouse.world.orders import Progress, StandOff, Waypoint

_SECONDS_BETWEEN_CHOICES, _SECONDS_TO_LOOK = 1.0, 4.0
# It gives way to the search less readily than the ready check, so that the two do not alternate.
_RELUCTANCE = 0.2


class SeekGate(Skill):
    """Finds which gate to pass next, of a start gate and an end gate, when any label may be wrong.

    It weighs every way in which the map could hold the two, and goes to look while that is in
    doubt. It succeeds with a gate, or with `finished` once nothing more is worth trying. If the
    gates are likelier to be somewhere else, it returns the task to the pool.
    """

    rules = Input(GateRules, "how gates are recognised")
    enough = Input(float, "the `chance` at which it tries nothing more", default=1.0)
    may_search = Input(bool, "whether any water is left to search", default=True)
    gate = Output(Gate, "the gate to pass")
    lines = Output(list[Line], "what may be gates, and should not be crossed by chance")
    finished = Output(bool, "whether there is none to pass")
    chance = Output(float, "the probability that both gates have been passed, in order")
    buoys_seen = Output(int, "how many of their four buoys are on the map")
    colored = Output(bool, "whether any of those has the colour of a side")

    def initialise(self) -> None:
        self._chosen_at = self._arrived_at = -math.inf
        self._target: Point | None = None

    def update(self) -> Status:
        world, now = self.world, self.clock.now()
        if self._target and self.handle:
            if self.handle.progress is Progress.UNDER_WAY:
                self._arrived_at = now
            if now - self._arrived_at >= _SECONDS_TO_LOOK:
                note_look(self.task, self._target, None)
            elif now - self._chosen_at < _SECONDS_BETWEEN_CHOICES:
                return Status.RUNNING
        self._chosen_at, task = now, self.task
        search = _RELUCTANCE * self.may_search
        move = next_move(world, self.rules, task.taken, task.notes, search=search)
        if move.chance < self.enough and move.search:
            return self.drop_task("the gates are likelier to be somewhere else")
        if move.chance < self.enough and (target := move.inspect or move.look):
            self._look_at(target, move)
            return Status.RUNNING
        self.finished = move.chance >= self.enough or move.gate is None
        self.lines, self.chance = list(move.lines), move.chance
        gates = move.best.gates if move.best else []
        self.buoys_seen = sum(len(each.ids) for each in gates)
        self.colored = any(each.has_sides(world, self.rules) for each in gates)
        if move.gate:
            self.gate = move.gate
        return Status.SUCCESS

    def _look_at(self, target: Point, move: Move) -> None:
        world = self.world
        self.task.keep_clear[self] = move.lines
        if self._target is None or self._target.distance_to(target) > world.vehicle.length / 4:
            self._target, self._arrived_at = target, self.clock.now()
            passing = Waypoint(target, tolerance=world.coverage.reach / 2, stop=False)
            self.command(StandOff(target, world.look_distance) if move.inspect else passing)

    def terminate(self, new_status: Status) -> None:
        self.task.keep_clear.pop(self, None)
