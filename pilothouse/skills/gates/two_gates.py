"""Weighs every way in which the mapped buoys could be a start gate and an end gate.

Any label may be wrong, any buoy may be a stray, one may have sunk, and either gate may lie in water
that has not been seen. A weight says how much likelier the map is that way than as strays alone.
"""

import math
from collections.abc import Iterator, Set
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from pilothouse.skills.gates.gate import PORT, STARBOARD, Gate, GateRules, half_gate
from pilothouse.skills.neighbours import Neighbours
from pilothouse.world.beliefs import MappedObject, World
from pilothouse.world.geometry import Point, wrap

Floats: TypeAlias = NDArray[np.float64]

# Our estimates of the chance that a given buoy has sunk, and that no end gate can be made out.
_SUNK, _NO_END = 0.025, 0.001
# And that both gates lie in water that has been seen, but are not on the map.
_NEVER_SEEN = 0.002
# A leg's usual length and its spread, as shares of the longest, and the shortest in widths.
_USUAL_LEG, _LEG_SPREAD, _SHORTEST_LEG = 0.52, 0.2, 1.2
# Standard deviations: of the end gate's width, as a logarithm, and of its heading from the leg's.
_WIDTH_SPREAD, _SKEW_SPREAD = 0.22, math.radians(22)
# This share of courses is laid out in a way that those figures do not suit.
_ODD = 0.03
# A gate may be up to twice `max_width`, if nothing else fits.
_TOO_WIDE = 1e-4
# Objects are counted this many widest gates round a buoy, to tell how common strays are there.
_NEIGHBOURHOOD = 2.5
_LEAST_EVIDENCE, _LEAST_WEIGHT, _MOST_PAIRS = -3.5, 1e-4, 16
# Only a gate with this share of the best weight is tried with a lone buoy, or with unseen water.
_WORTH_GOING_ON = 0.002
# A start gate is this much likelier with the start's colour, or if the boat set out before it.
_MARKED_START, _LAUNCHED_BEFORE = 20.0, 1.3
# In widest gates. However large the fence is, a boat is launched near its course.
_WIDEST_VENUE = 16.0
_GRID = np.array(list(product(np.linspace(0.05, 0.95, 10), repeat=2)))
_RINGS, _SPOKES = (
    each.ravel() for each in np.meshgrid(np.linspace(0.2, 1, 6), np.linspace(-0.8, 0.8, 7))
)


class Hypothesis(NamedTuple):
    """A gate that is not mapped is None. It may lie at `unseen`, or else be past finding."""

    weight: float
    start: Gate | None
    end: Gate | None
    unseen: Point | None = None

    @property
    def gates(self) -> list[Gate]:
        return [each for each in (self.start, self.end) if each]


def hypotheses(world: World, rules: GateRules, taken: Set[int]) -> list[Hypothesis]:
    """The first is that neither gate has been seen."""
    fixed = [e for e in world.objects.values() if e.id not in taken and not e.moving]
    buoys = _Buoys(world, rules, [each for each in fixed if world.is_on_course(each)])
    found = [Hypothesis(_NEVER_SEEN + buoys.unseen_share() ** 1.5, None, None)]
    pairs = sorted(buoys.pairs(), key=lambda each: -each[1])[:_MOST_PAIRS]
    middles = np.array([gate.point for gate, _ in pairs]).reshape(-1, 2)
    weights = [odds * _width_density(e.line.width, world, rules) / buoys.water for e, odds in pairs]
    for (gate, _), weight in zip(pairs, weights, strict=True):
        opening = weight * (_MARKED_START if gate.has_color(world, rules.start_color) else 1.0)
        opening *= _LAUNCHED_BEFORE if gate.centre.to_body(world.launch_point)[0] < 0 else 1.0
        found.append(Hypothesis(opening * _NO_END, gate, None))
        for (end, odds), leg in zip(
            pairs, _leg_density(gate, middles, rules).tolist(), strict=True
        ):
            if leg and set(gate.ids).isdisjoint(end.ids):
                weighed = opening * odds * leg * _partner_density(gate, end)
                found.append(Hypothesis(weighed, gate, end))
    likeliest = max(each.weight for each in found)
    for (gate, _), weight in zip(pairs, weights, strict=True):
        if weight > _WORTH_GOING_ON * max(likeliest, *weights):
            for other, share, unseen in _beyond(gate, buoys):
                found.append(Hypothesis(weight * share, gate, other, unseen))
            for other, share, unseen in _beyond(gate.reversed(), buoys, astern=True):
                found.append(Hypothesis(weight * share, other and other.reversed(), gate, unseen))
    least = _LEAST_WEIGHT * max((each.weight for each in found[1:]), default=0.0)
    return found[:1] + [each for each in found[1:] if each.weight > least]


class _Buoys:
    """What each object's labels say for its being a gate's buoy, over the density of strays."""

    def __init__(self, world: World, rules: GateRules, objects: list[MappedObject]) -> None:
        self.world, self.rules = world, rules
        self.water = min(world.area.polygon.area, (_WIDEST_VENUE * rules.max_width) ** 2)
        self.odds: dict[tuple[int, int], float] = {}
        reach, every = _NEIGHBOURHOOD * rules.max_width, Neighbours(objects)
        for each in objects:
            kind = rules.kind_evidence(each, world)
            for side in (PORT, STARBOARD) if rules.side_of(each) or kind > -1 else ():
                if (evidence := kind + rules.side_evidence(each, world, side)) > _LEAST_EVIDENCE:
                    crowd = 3 + len(every.beside(each, reach))
                    self.odds[each.id, side] = math.exp(evidence) * math.pi * reach**2 / crowd
        self.likely = [world.objects[number] for number in {each for each, _ in self.odds}]
        self._viewpoints = np.array(world.coverage.viewpoints).reshape(-1, 2) @ (1, 1j)

    def pairs(self) -> Iterator[tuple[Gate, float]]:
        narrowest = self.rules.min_width or 1.3 * self.world.vehicle.beam
        neighbours = Neighbours(self.likely)
        for port in (each for each in self.likely if (each.id, PORT) in self.odds):
            for other in neighbours.beside(port, 2 * self.rules.max_width, narrowest):
                odds = self.odds[port.id, PORT] * self.odds.get((other.id, STARBOARD), 0.0)
                gate = Gate.between(port, other)
                if odds and self.world.area.inside_fence(gate.point):
                    yield gate, odds * (_TOO_WIDE if gate.line.width > self.rules.max_width else 1)

    def unseen_share(self) -> float:
        south, west, north, east = (polygon := self.world.area.polygon).bounds
        unseen = sum(self.unseen((south, west) + _GRID * (north - south, east - west))) / len(_GRID)
        return float(min(1.0, unseen * (north - south) * (east - west) / polygon.area))

    def unseen(self, at: Floats) -> list[bool]:
        """Whether each is in water that the boat may enter, and has not seen."""
        area = self.world.area
        gaps = np.abs((at @ (1, 1j))[:, None] - self._viewpoints).min(axis=1, initial=np.inf)
        fresh = (gaps > self.world.coverage.reach) & shapely.contains_xy(area.polygon, *at.T)
        return [
            each and not any(zone.contains(Point(*place)) for zone in area.zones)
            for each, place in zip(fresh.tolist(), at.tolist(), strict=True)
        ]


def _beyond(
    gate: Gate, buoys: _Buoys, *, astern: bool = False
) -> Iterator[tuple[Gate | None, float, Point | None]]:
    """The other gate, if one of its buoys is mapped or neither is: its odds, and where to look."""
    rules, centre = buoys.rules, gate.centre
    cone, longest = _widest_turn(rules), rules.longest_leg(gate)
    bearings = centre.heading + cone * _SPOKES
    places = centre.point + (longest * _RINGS * [np.cos(bearings), np.sin(bearings)]).T
    shares = _leg_density(gate, places, rules) * _RINGS
    shares /= shares.sum() or 1.0
    for place, share, unseen in zip(
        places.tolist(), shares.tolist(), buoys.unseen(places), strict=True
    ):
        if unseen:
            yield None, share, Point(*place)
    halves = [
        (half_gate(buoy, -side if astern else side, gate), odds)
        for (number, side), odds in buoys.odds.items()
        if number not in gate.ids
        and 0 < centre.to_body((buoy := buoys.world.objects[number]).point)[0] < longest
    ]
    lines = np.array([half.line for half, _ in halves]).reshape(-1, 2, 2)
    partners = [half.line[half.starboard is None] for half, _ in halves]
    fits = _leg_density(gate, lines.mean(axis=1), rules).tolist()
    hidden = buoys.unseen(np.array(partners).reshape(-1, 2))
    for (half, odds), fit, place, unseen in zip(halves, fits, partners, hidden, strict=True):
        yield half, odds * fit * _SUNK, None
        if unseen:
            yield None, odds * fit, place


def _widest_turn(rules: GateRules) -> float:
    return math.radians(rules.search_cone_deg + 25)


def _normal(deviation: Floats | float, spread: float) -> Floats:
    density: Floats = np.exp(-np.square(deviation / spread) / 2) / (spread * math.sqrt(math.tau))
    return density


def _width_density(width: float, world: World, rules: GateRules) -> float:
    """For each square metre, the chance that a buoy's partner lies there."""
    narrowest = rules.min_width or 1.3 * world.vehicle.beam
    return 1 / (math.tau * width**2 * max(0.3, math.log(rules.max_width / narrowest)))


def _leg_density(start: Gate, places: Floats, rules: GateRules) -> Floats:
    """The same for the middle of the end gate, at each of these places."""
    longest, widest = rules.longest_leg(start), _widest_turn(rules)
    ahead, aside = start.centre.to_body(Point(*places.T))
    legs, turns = np.hypot(ahead, aside) + 1e-9, np.arctan2(aside, ahead)
    usual = _normal(legs - _USUAL_LEG * longest, _LEG_SPREAD * longest) * _normal(
        turns, widest / 3.5
    )
    possible = (legs > _SHORTEST_LEG * start.line.width) & (legs < 1.001 * longest)
    density = ((1 - _ODD) * usual + _ODD / (2 * widest * longest)) / legs
    return np.where(possible & (np.abs(turns) < widest), density, 0.0)


def _partner_density(start: Gate, end: Gate) -> float:
    """The same for the end gate's second buoy."""
    skew = wrap(end.centre.heading - start.point.bearing_to(end.point))
    stretch = math.log(end.line.width / start.line.width)
    if abs(skew) > math.pi / 2 or abs(stretch) > 1:
        return 0.0
    usual = _normal(stretch, _WIDTH_SPREAD) * _normal(skew, _SKEW_SPREAD)
    return float((1 - _ODD) * usual + _ODD / math.tau) / end.line.width**2
