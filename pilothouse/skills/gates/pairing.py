"""Pairs mapped buoys into gates, and works out which gate follows which."""

import math
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from pilothouse.skills.gates.gate import PORT, STARBOARD, Gate, GateRules, half_gate
from pilothouse.skills.neighbours import Neighbours
from pilothouse.world.beliefs import SURELY_THERE, MappedObject, World
from pilothouse.world.geometry import Point, wrap
from pilothouse.world.messages import UNKNOWN

# A channel's gates are much of a size.
_MOST_WIDENING = 2.0
_WIDER_THAN_THE_CONE = math.radians(25)


# In the units of `label_evidence`. Two buoys of the right kind give 4, and their colours 3.5 more.
# With one label wrong about 2.5 is left, which is enough if another gate is in line. With two
# wrong, that gate must also be square to it, and about as wide.
_ENOUGH_ALONE, _ENOUGH_IN_LINE, _ENOUGH_FOR_A_TWIN, _WORTH_A_LOOK = 3.5, 1.8, 0.3, -1.2
_SQUARE, _AS_WIDE = math.radians(40), 1.4
# Odds of a hundred to one that a gate faces one way: both colours from afar, or one from close by.
SURE_OF_DIRECTION = 4.6
_FOR_HALF_THE_WIDTH = 2.8


class Pairing(NamedTuple):
    gates: list[Gate]
    lone_buoys: list[MappedObject]
    # Pairs that a closer look, or another gate in line, could show to be gates.
    doubtful: list[Gate]


def pair_buoys(
    world: World,
    rules: GateRules,
    taken: Set[int],
    last: Gate | None = None,
    passed: Sequence[Gate] = (),
) -> Pairing:
    """The likeliest pairs first. A gate with no colour faces away from `last`, or the launch.

    The buoys of `passed` are paired again only if their labels disagree, and then with others.
    """
    again = [set(each.ids) for each in passed if _has_a_wrong_label(each, world, rules)]
    taken = {*taken, *(number for e in passed if set(e.ids) not in again for number in e.ids)}
    free = [e for e in world.objects.values() if e.id not in taken and not e.moving]
    buoys = [each for each in free if each.kind in rules.buoy_kinds]
    pairs: dict[Gate, float] = {}
    used: set[int] = set()
    for _, evidence, gate in sorted(_pairs(buoys, free, world, rules, last), key=lambda e: -e[0]):
        if used.isdisjoint(gate.ids) and set(gate.ids) not in again:
            pairs[gate] = evidence
            used.update(gate.ids)

    likely = [e for e in pairs if pairs[e] >= _ENOUGH_IN_LINE and _is_there(e, world)]
    others = [*either_way(likely, world, rules), *filter(None, [last])]
    gates: list[Gate] = []
    doubtful: list[Gate] = []
    for pair, evidence in pairs.items():
        gate = pair if last else _in_step(pair, likely, world, rules)
        linked = evidence >= _ENOUGH_IN_LINE and any(_in_line(gate, e, rules) for e in others)
        if not linked and evidence >= _ENOUGH_FOR_A_TWIN and _is_there(pair, world):
            twins = (e for e in either_way([gate], world, rules) if _has_a_twin(e, others, rules))
            gate, linked = next(((each, True) for each in twins), (gate, False))
        (gates if evidence >= _ENOUGH_ALONE or linked else doubtful).append(gate)
    used = {each for gate in (*gates, *passed) for each in gate.ids}
    lone = [each for each in buoys if each.id not in used and world.is_on_course(each)]
    return Pairing(gates, [e for e in lone if e.color == UNKNOWN or rules.side_of(e)], doubtful)


def _is_there(gate: Gate, world: World) -> bool:
    return all(each.confidence > SURELY_THERE for each in gate.buoys(world))


def _has_a_twin(gate: Gate, others: list[Gate], rules: GateRules) -> bool:
    return any(_in_line(gate, each, rules) and are_square(gate, each) for each in others)


def are_square(one: Gate, other: Gate) -> bool:
    """Whether they are about as wide, and each faces along the leg between them."""
    leg, widths = one.point.bearing_to(other.point), sorted(e.line.width for e in (one, other))
    along = all(abs(math.cos(leg - e.centre.heading)) > math.cos(_SQUARE) for e in (one, other))
    return along and widths[1] < _AS_WIDE * widths[0]


def _has_a_wrong_label(gate: Gate, world: World, rules: GateRules) -> bool:
    return len(gate.ids) == 2 and gate.evidence(world, rules) < _ENOUGH_ALONE


def _pairs(
    buoys: list[MappedObject],
    free: list[MappedObject],
    world: World,
    rules: GateRules,
    last: Gate | None,
) -> Iterator[tuple[float, float, Gate]]:
    """Each has its merit and its evidence. One of its two objects may be of the wrong kind."""
    narrowest, widest = rules.min_width or 1.3 * world.vehicle.beam, rules.max_width
    if last:
        widest = min(max(widest, 1.3 * last.line.width), _MOST_WIDENING * last.line.width)
    source, neighbours = last.centre.point if last else world.launch_point, Neighbours(free)
    for one, other in ((a, b) for a in buoys for b in neighbours.beside(a, widest, narrowest)):
        twice = other.id < one.id and other.kind in rules.buoy_kinds
        if twice or (
            other.kind == UNKNOWN and not (world.by_camera_alone and rules.side_of(other))
        ):
            continue
        gate = Gate.between(one, other)
        if world.area.fence and not world.area.inside_fence(gate.point):
            continue
        square_on = math.cos(source.bearing_to(gate.point) - gate.centre.heading)
        direction = gate.direction(world, rules)
        if (direction if abs(direction) > 1e-6 else square_on) < 0:
            gate, square_on = gate.reversed(), -square_on
        if (evidence := gate.evidence(world, rules)) >= _WORTH_A_LOOK:
            # Two buoys on one side of a channel also look like a gate, but seen from the end.
            unread = [one.color, other.color].count(UNKNOWN)
            width = gate.line.width * (1 + unread * (1 - square_on) * bool(last))
            yield evidence - _FOR_HALF_THE_WIDTH * math.log2(width), evidence, gate


def _in_line(one: Gate, other: Gate, rules: GateRules) -> bool:
    return follows(one, other, rules) or follows(other, one, rules)


def direction_in_line(gate: Gate, others: Iterable[Gate], world: World, rules: GateRules) -> float:
    """As `Gate.direction`, with the colours of the best gate in line with it counted too."""
    ways = [way for each in others for way in (each, each.reversed())]

    def support(facing: Gate) -> float:
        linked = (e.direction(world, rules) for e in ways if _in_line(facing, e, rules))
        return max([0.0, *linked])

    return gate.direction(world, rules) + support(gate) - support(gate.reversed())


def _in_step(gate: Gate, others: list[Gate], world: World, rules: GateRules) -> Gate:
    if gate.direction(world, rules) >= SURE_OF_DIRECTION:
        return gate
    return gate.reversed() if direction_in_line(gate, others, world, rules) < -1e-6 else gate


def either_way(gates: Iterable[Gate], world: World, rules: GateRules) -> list[Gate]:
    """The gates, and also the reverse of each whose direction is only a guess."""
    gates = list(gates)
    return gates + [gate.reversed() for gate in gates if abs(gate.direction(world, rules)) < 1]


def follows(later: Gate, earlier: Gate, rules: GateRules) -> bool:
    start, end = earlier.centre, later.centre
    leg = start.point.bearing_to(end.point)
    widest = math.radians(rules.search_cone_deg) + _WIDER_THAN_THE_CONE
    return (
        set(later.ids).isdisjoint(earlier.ids)
        and start.point.distance_to(end.point) <= rules.longest_leg(earlier)
        and abs(wrap(leg - start.heading)) <= widest
        and abs(wrap(leg - end.heading)) <= min(widest, math.pi / 2)
    )


def nearest(gates: Iterable[Gate], to: Point) -> Gate | None:
    return min(gates, key=lambda gate: to.distance_to(gate.centre.point), default=None)


def gates_beside(
    lone: list[MappedObject], other: Gate, world: World, rules: GateRules
) -> list[Gate]:
    """The gate that each lone buoy would make, if it were as wide as another before or after it."""
    # A marker beside a totem ends a row of entrance gates, and has lost no partner.
    totems = [each.point for each in world.find_on_course("totem") if each not in lone]
    return [
        half_gate(buoy, _side(buoy, other, rules), other)
        for buoy in lone
        if all(buoy.point.distance_to(each) > 1.5 * other.line.width for each in totems)
    ]


def _side(buoy: MappedObject, other: Gate, rules: GateRules) -> int:
    return rules.side_of(buoy) or (PORT if other.centre.to_body(buoy.point)[1] < 0 else STARBOARD)
