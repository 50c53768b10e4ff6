"""Decides which gate a course opens with, for the gate tasks' ready checks."""

import math
from collections.abc import Set
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from pilothouse.executive.task import NotReady, Situation
from pilothouse.skills.gates.gate import PORT, STARBOARD, Gate, GateRules
from pilothouse.skills.gates.next_move import next_move
from pilothouse.skills.gates.pairing import (
    SURE_OF_DIRECTION,
    are_square,
    direction_in_line,
    either_way,
    follows,
    nearest,
    pair_buoys,
)
from pilothouse.skills.looking.labels import needs_a_look
from pilothouse.world.beliefs import MappedObject, World
from pilothouse.world.geometry import Line, Point, wrap
from pilothouse.world.messages import UNKNOWN

# How much of the longest leg to see, behind a gate, before believing that none comes before it.
_LOOK_BACK_SHARE = 0.72
_AS_LIKELY = 4.0


class Opening(NamedTuple):
    gate: Gate
    rules: GateRules
    entry: Point | None
    all_gates: list[Gate]

    @property
    def keep_clear(self) -> tuple[Line, ...]:
        return tuple(gate.line for gate in self.all_gates)


def find_opening(situation: Situation[Any], most_gates: int | None = None) -> Opening | NotReady:
    world, rules = situation.world, situation.settings
    if most_gates == 2:
        return _first_of_two(situation)
    gates, lone_buoys, doubtful = pair_buoys(world, rules, situation.taken)
    hopeful = [gate for gate in doubtful if gate.evidence(world, rules) > 0]
    lines = tuple(gate.line for gate in (*gates, *hopeful))
    if situation.last_resort and not gates:
        if not hopeful:
            rules = rules.model_copy(update={"max_width": 2 * rules.max_width})
        gates = hopeful or pair_buoys(world, rules, situation.taken).gates
    doubts = tuple(place for gate in doubtful for place in _doubts(gate, world, rules))
    if not gates:
        return replace(_no_gate(lone_buoys, world, rules, lines), look_at=doubts)

    marked = [gate for gate in gates if gate.has_color(world, rules.start_color)]
    heads = [gate for gate in gates if not any(follows(gate, other, rules) for other in gates)]
    leading = [gate for gate in heads if any(follows(other, gate, rules) for other in gates)]
    gate = _likeliest(marked or leading or heads or gates, gates, world, rules)
    opening = Opening(gate, rules, _entry(gate, world), gates)
    if situation.last_resort:
        return opening
    if rules.start_color:
        # The colour that marks the first gate may show only from close by.
        buoys = [e for each in marked or gates for e in each.buoys(world) if needs_a_look(world, e)]
        wanted = rules.start_color if marked and gate not in heads else UNKNOWN
        if unread := tuple(each.point for each in buoys if each.color == wanted):
            return NotReady("gates are seen, but not all their colours", (), lines, look_at=unread)
    if marked:
        return opening
    for buoy in lone_buoys:
        if buoy.color == rules.start_color and _unseen_beside(buoy.point, rules, world):
            return NotReady("the first gate is half seen", (_short_of(buoy.point, world),), lines)
    # From afar any two buoys look like a gate. Colour settles it, if there is any to be seen.
    sure = gate in leading and direction_in_line(gate, gates, world, rules) >= SURE_OF_DIRECTION
    if not sure and (unread := _doubts(gate, world, rules)):
        return NotReady("a gate is seen, but not its colours", (), lines, look_at=unread)
    # Both colours of a gate may be misread from afar, which turns it round.
    maybe = [*either_way(doubtful, world, rules), *(each.reversed() for each in gates)]
    earlier = (each for each in maybe if follows(gate, each, rules))
    doubts = tuple(place for each in earlier for place in _doubts(each, world, rules, gate))
    if (astern := _unseen_behind(gate, rules, world)) or doubts:
        reason = "a gate is seen, but another may come before it"
        return NotReady(reason, (astern,) if astern else (), lines, look_at=doubts)
    return opening


def _first_of_two(situation: Situation[Any]) -> Opening | NotReady:
    world, rules, may_search = situation.world, situation.settings, not situation.last_resort
    move = next_move(world, rules, situation.taken, situation.notes, search=float(may_search))
    if may_search and (move.search or not move.best):
        lone = (each for kind in rules.buoy_kinds for each in world.find_on_course(kind))
        free = (each for each in lone if each.id not in situation.taken)
        likely = [each for each in free if each.color == UNKNOWN or rules.side_of(each)]
        return _no_gate(likely, world, rules, move.lines)
    if not move.best:
        return NotReady("no gate seen")
    if may_search:
        if move.inspect:
            reason = "a gate is seen, but not its colours"
            return NotReady(reason, (), move.lines, look_at=(move.inspect,))
        if move.look:
            reason = "a gate is seen, but another may come before it"
            return NotReady(reason, (move.look,), move.lines)
    gate, others = move.gate or move.best.gates[0], [Gate(None, None, e) for e in move.lines]
    return Opening(gate, rules, _entry(gate, world) if move.gate else None, others)


def _no_gate(
    lone_buoys: list[MappedObject], world: World, rules: GateRules, lines: tuple[Line, ...]
) -> NotReady:
    """A buoy's partner may be just over the horizon."""
    places = (buoy.point for buoy in lone_buoys if _unseen_beside(buoy.point, rules, world))
    reason = "one buoy seen, but no gate" if lone_buoys else "no gate seen"
    return NotReady(reason, tuple(_short_of(place, world) for place in places), lines)


def _doubts(
    gate: Gate, world: World, rules: GateRules, twin: Gate | None = None
) -> tuple[Point, ...]:
    """Its buoys whose colours are unread or seem wrong, if a close look could make it a gate."""
    sides = zip(gate.buoys(world), (PORT, STARBOARD), strict=False)
    hopeful = gate.evidence(world, rules) > 0 or (twin and are_square(gate, twin))
    return tuple(
        buoy.point
        for buoy, side in sides
        if needs_a_look(world, buoy)
        and (buoy.color == UNKNOWN or (hopeful and rules.side_of(buoy) != side))
    )


def _likeliest(firsts: list[Gate], gates: list[Gate], world: World, rules: GateRules) -> Gate:
    """With the best gate that follows it. Of those with as many good labels, the nearest."""

    def evidence(first: Gate) -> float:
        later = (each.evidence(world, rules) for each in gates if follows(each, first, rules))
        return first.evidence(world, rules) + max(later, default=0.0)

    best = max(map(evidence, firsts))
    good = (each for each in firsts if evidence(each) > best - _AS_LIKELY)
    return nearest(good, world.launch_point) or firsts[0]


def marked_start_missed(
    world: World, rules: GateRules, behind: list[Gate], taken: Set[int]
) -> bool:
    """Whether the map shows the first gate by its colour, and the task began somewhere else."""
    if any(gate.has_color(world, rules.start_color) for gate in behind):
        return False
    gates = pair_buoys(world, rules, taken).gates
    buoys = (buoy for gate in gates for buoy in gate.buoys(world))
    # In the middle of a channel, that colour from afar is more likely a green buoy misread.
    return any(
        buoy.color == rules.start_color and not (buoy.from_afar and _is_ahead(buoy, behind, rules))
        for buoy in buoys
    )


def _is_ahead(buoy: MappedObject, behind: list[Gate], rules: GateRules) -> bool:
    last = behind[-1]
    return 0 < last.centre.to_body(buoy.point)[0] < rules.longest_leg(last)


def _short_of(place: Point, world: World) -> Point:
    return place.moved(place.bearing_to(world.launch_point), world.coverage.reach / 4)


def _unseen_beside(place: Point, rules: GateRules, world: World) -> bool:
    spare = max(world.coverage.reach - rules.max_width, world.coverage.reach / 3)
    return not world.coverage._replace(reach=spare).has_seen(place)


def _unseen_behind(gate: Gate, rules: GateRules, world: World) -> Point | None:
    distance = _LOOK_BACK_SHARE * rules.longest_leg(gate)
    centre, launch = gate.centre, world.launch_point
    astern = centre.heading + math.pi
    launched_behind = abs(wrap(centre.point.bearing_to(launch) - astern)) < math.pi / 4
    launched_behind = launched_behind and centre.point.distance_to(launch) < distance
    # A channel that should open with a marked gate may bend further away behind this one.
    bend = math.radians(rules.search_cone_deg) * (0.7 if rules.start_color else 0.45)
    bends = (0.0,) if rules.start_color and launched_behind else (0.0, bend, -bend)
    for bearing, share in product((astern + each for each in bends), (0.5, 1.0)):
        place = centre.point.moved(bearing, share * distance)
        if world.area.inside_fence(place) and not world.coverage.has_seen(place):
            short = max(share * distance - world.coverage.reach / 2, distance / 3)
            return centre.point.moved(bearing, short)
    return None


def _entry(gate: Gate, world: World) -> Point | None:
    run_in = 3 * world.vehicle.length
    ahead, aside = gate.centre.to_body(world.motion.point)
    if -run_in < ahead < 0 and abs(aside) < gate.line.width:
        return None
    return world.area.nearest_inside(gate.centre.to_world(-run_in), world.vehicle.length)
