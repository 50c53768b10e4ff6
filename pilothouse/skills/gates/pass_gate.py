from collections.abc import Set

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.perception.channel import channel_walls, clear_of
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind, gates_passed, put_behind
from pilothouse.skills.gates.pairing import pair_buoys
from pilothouse.world.geometry import Line
from pilothouse.world.orders import Progress, Waypoint

# Enough to be sure of the crossing, given the error in the boat's and the buoys' positions.
_LEAST_BEYOND = 0.6
# The path is planned well past the gate, so that the boat comes out of it toward clear water.
_RUN_OUT_LENGTHS = 2.5


class PassGate(Skill):
    """Goes through a gate without stopping. The gate may change while it runs.

    With `rules` it is one gate of a channel: the boat keeps out of the other gates, and a gate that
    the task has already passed succeeds at once.
    """

    gate = Input(Gate, "the gate")
    rules = Input(
        GateRules, "how gates are recognised, as buoy_kinds=ball;max_width=3", default=None
    )
    backwards = Input(bool, "pass it the other way", default=False)
    beyond = Input(float, "hull lengths past the line at which it is done", default=0.0)
    count = Output(int, "how many gates the task has now passed")

    def initialise(self) -> None:
        self._ordered: Gate | None = None
        self._crossed = False
        self._was_at = self.world.motion.point

    def update(self) -> Status:
        world, gate = self.world, self.gate.located(self.world)
        gate = gate.reversed() if self.backwards else gate
        behind = gates_behind(self.task.notes) if self.rules else []
        if any((gate.port, gate.starboard) == (each.port, each.starboard) for each in behind):
            return self._done()
        here, length = world.motion.point, world.vehicle.length
        line = gate.sure_line(world.vehicle.beam)
        ahead, aside = line.centre.to_body(here)
        if self._ordered and _differs(gate, self._ordered):
            # A better fix on the gate can put its line just astern of a boat that has crossed it.
            self._crossed = 0 < ahead < 2 * length and abs(aside) < line.width / 2
            self._ordered = None
        if crossing := line.crossing(self._was_at, here):
            self._crossed = crossing > 0
        self._was_at = here
        if self._ordered is None:
            self._set_course(gate, line, behind)
        if self.handle and self.handle.lines_crossed:
            self._crossed = True
        over = self.handle is not None and self.handle.progress is not Progress.UNDER_WAY
        if self._crossed and (over or ahead >= max(_LEAST_BEYOND, self.beyond * length)):
            put_behind(self.task, gate, passed=True)
            self.task.say(f"passed gate {gates_passed(self.task.notes)} at {gate.centre.point}")
            return self._done()
        return self.order_status()

    def _done(self) -> Status:
        self.count = gates_passed(self.task.notes)
        return Status.SUCCESS

    def _set_course(self, gate: Gate, line: Line, behind: list[Gate]) -> None:
        length = self.world.vehicle.length
        spoken_for, rules = self.task.taken.union(gate.ids, *(e.ids for e in behind)), self.rules
        others = pair_buoys(self.world, rules, spoken_for, gate).gates if rules else []
        spoken_for = spoken_for.union(*(each.ids for each in others))
        walls = self._walls(behind[-1], gate, rules, spoken_for) if behind and rules else ()
        run_out = self.world.area.nearest_inside(
            line.centre.to_world(_RUN_OUT_LENGTHS * length), length / 2
        )
        order = Waypoint(
            run_out,
            tolerance=(_RUN_OUT_LENGTHS - 0.7) * length,
            stop=False,
            through=() if self._crossed else (line,),
            avoid=tuple(each.line for each in others),
            # A boat that left the channel to look for this gate must be let back in.
            channel=clear_of(walls, (self.world.motion.point, gate.centre.point, run_out)),
        )
        self.command(order)
        self._ordered = gate

    def _walls(
        self, last: Gate, gate: Gate, rules: GateRules, spoken_for: Set[int]
    ) -> tuple[Line, ...]:
        """Besides the gates' own, only spare buoys of the right colour for their side count."""
        start = last.centre.point
        leg = start.facing(start.bearing_to(gate.centre.point))
        buoys = [
            buoy.point
            for buoy in self.world.objects.values()
            if buoy.kind in rules.buoy_kinds
            and buoy.id not in spoken_for
            and not buoy.moving
            and rules.side_of(buoy) * leg.to_body(buoy.point)[1] > 0
        ]
        return channel_walls(last.line, gate.line, buoys, clearance=self.world.vehicle.beam)


def _differs(gate: Gate, ordered: Gate) -> bool:
    moved = max(map(lambda a, b: a.distance_to(b), gate.line, ordered.line))
    return gate.ids != ordered.ids or moved > gate.line.width / 8
