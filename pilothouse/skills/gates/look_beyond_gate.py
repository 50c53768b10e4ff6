import math

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.orders import Progress, Waypoint

# What has only just come over the horizon takes this long to be classified.
_SECONDS_TO_CLASSIFY = 4.0


class LookBeyondGate(Skill):
    """Sweeps the water where another gate could be: straight on first, then to either side.

    Succeeds when it has all been seen. Run it under a node that watches for the gate.
    """

    rules = Input(GateRules, "how far, and how wide, to look")
    behind = Input(bool, "look before the last gate passed, not after it", default=False)

    def initialise(self) -> None:
        gates = gates_behind(self.task.notes)
        self._line = gates[-1].line
        self._axis = _axis(gates[-1].reversed() if self.behind else gates[-1], gates[:-1])
        self._unseen = self._fan(self.rules.longest_leg(gates[-1]))
        self._viewpoints_counted = 0
        self._target: Point | None = None
        self._busy_at = self.clock.now()

    def update(self) -> Status:
        coverage = self.world.coverage
        fresh = coverage._replace(viewpoints=coverage.viewpoints[self._viewpoints_counted :])
        self._viewpoints_counted = len(coverage.viewpoints)
        if fresh.viewpoints:
            self._unseen = [place for place in self._unseen if not fresh.has_seen(place)]
        if self._target in self._unseen and self.handle:
            if self.handle.progress is Progress.UNDER_WAY:
                self._busy_at = self.clock.now()
                return self.order_status()
            self._unseen.remove(self._target)
        if self._unseen:
            self._target = min(self._unseen, key=self._cost)
            tolerance = coverage.reach / 2
            self.command(
                Waypoint(self._target, tolerance=tolerance, stop=False, avoid=(self._line,))
            )
            return Status.RUNNING
        waited = self.clock.now() - self._busy_at
        return Status.SUCCESS if waited >= _SECONDS_TO_CLASSIFY else Status.RUNNING

    def _fan(self, length: float) -> list[Point]:
        rings = math.ceil(2 * length / self.world.coverage.reach)
        cone = math.radians(self.rules.search_cone_deg)
        places = []
        for ring in range(1, rings + 1):
            spokes = max(1, math.ceil(ring * cone))
            for spoke in range(-spokes, spokes + 1):
                bearing = self._axis.heading + cone * spoke / spokes
                places.append(self._axis.point.moved(bearing, length * ring / rings))
        return [place for place in places if self.world.area.inside_fence(place)]

    def _cost(self, place: Point) -> tuple[bool, float]:
        motion = self.world.motion
        turn = wrap(motion.point.bearing_to(place) - motion.heading)
        off_axis = abs(self._axis.to_body(place)[1]) > 0.01
        return off_axis, motion.point.distance_to(place) * (1 + abs(turn) / 4)


def _axis(gate: Gate, earlier: list[Gate]) -> Pose:
    """Between the way that the gate faces and the way that the channel was running."""
    centre = gate.centre
    if not earlier:
        return centre
    running = earlier[-1].centre.point.bearing_to(centre.point)
    return centre.point.facing(centre.heading + wrap(running - centre.heading) / 3)
