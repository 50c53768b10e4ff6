"""Decides what to do next about a start gate and an end gate: pass one, look, search or stop."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from pilothouse.skills.gates.gate import PORT, STARBOARD, Gate, GateRules, gates_behind
from pilothouse.skills.gates.two_gates import Hypothesis, hypotheses
from pilothouse.skills.looking.labels import next_to_inspect
from pilothouse.skills.looking.looked import has_looked
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Line, Point

# A gate is passed without more looking once it is the next in this share of what may be left to do.
_LIKELY = 0.75
# Nothing else may score until the gates are passed, so a small chance is worth many seconds.
_LEAST_CHANCE, _SECONDS_FOR_CERTAINTY = 0.01, 3500.0
# What a move takes besides the way there. Passing a wrong gate may also be penalised.
_SECONDS_TO_LOOK, _SECONDS_TO_PASS, _SECONDS_TO_SEARCH = 15.0, 90.0, 400.0
# A look at one place also shows the water within this share of the sensors' reach.
_IN_VIEW = 0.6
_WORTH_AVOIDING, _WORTH_INSPECTING = 0.03, 0.1


class Move(NamedTuple):
    """At most one of `gate`, `inspect` and `look` is set. With none, `search` says what is left."""

    # The probability that both gates have been passed in order, and that each gate is the next.
    chance: float = 0.0
    due: Mapping[Gate, float] = MappingProxyType({})
    # The likeliest account of the course.
    best: Hypothesis | None = None
    # Lines that may be gates, and so should not be crossed by chance.
    lines: tuple[Line, ...] = ()
    gate: Gate | None = None
    inspect: Point | None = None
    look: Point | None = None
    search: bool = False

    def chance_of(self, gate: Gate) -> float:
        return sum(chance for each, chance in self.due.items() if _is_same(each, gate))


def next_move(
    world: World,
    rules: GateRules,
    taken: Set[int],
    notes: Mapping[str, Any],
    *,
    search: float = 1.0,
) -> Move:
    """`search` weighs searching against the other moves, and is 0 if no water is left to search."""
    (nowhere, *found), passed = hypotheses(world, rules, taken), gates_behind(notes)
    found = [e for e in found if not (e.unseen and has_looked(notes, e.unseen))]
    if not found:
        return Move(search=search > 0)
    elsewhere = nowhere.weight * (search > 0)
    total = sum(each.weight for each in found) + elsewhere
    found = [each._replace(weight=each.weight / total) for each in found]
    stages = [_stage(each, passed) for each in found]
    left = [(e, (e.start, e.end)[at]) for e, at in zip(found, stages, strict=True) if at < 2]
    mapped = _merged((gate, each.weight) for each in found for gate in each.gates)
    move = Move(
        chance=sum(e.weight for e, stage in zip(found, stages, strict=True) if stage == 2),
        due=_merged((gate, each.weight) for each, gate in left if gate),
        best=max(found, key=lambda each: each.weight),
        lines=tuple(gate.line for gate, chance in mapped.items() if chance > _WORTH_AVOIDING),
    )
    here, speed = world.motion.point, world.vehicle.cruise_speed

    def rate(place: Point, chance: float, seconds: float) -> float:
        return chance / (seconds + here.distance_to(place) / speed) * (chance > _LEAST_CHANCE)

    options = [
        (rate(gate.point, chance, _SECONDS_TO_PASS), move._replace(gate=gate))
        for gate, chance in move.due.items()
    ]
    if max(move.due.values(), default=0.0) < _LIKELY * (1 - move.chance):
        looks = [
            (rate(place, chance, _SECONDS_TO_LOOK), move._replace(look=place))
            for place, chance in _unseen(left, world)
        ]
        looks += [
            (rate(place, chance, _SECONDS_TO_LOOK), move._replace(inspect=place))
            for place, chance in _in_doubt(left, world, rules, notes)
        ]
        looks.append((search * elsewhere / total / _SECONDS_TO_SEARCH, move._replace(search=True)))
        # The first gate to be passed may be the wrong one, so any look that is worth it goes first.
        worthwhile = max(each[0] for each in looks) * _SECONDS_FOR_CERTAINTY > 1
        options = looks if worthwhile and not passed else options + looks
    worth, chosen = max(options, key=lambda each: each[0], default=(0.0, move))
    return chosen if worth * _SECONDS_FOR_CERTAINTY > (move.chance > 0.5) else move


def _unseen(left: list[tuple[Hypothesis, Gate | None]], world: World) -> list[tuple[Point, float]]:
    """Places where the next gate may be, each with the chance that a look there finds it."""
    places = [(each.unseen, each.weight) for each, gate in left if each.unseen and not gate]
    at = np.array([place for place, _ in places]).reshape(-1, 2)
    near = np.square(at[:, None] - at).sum(axis=2) < (_IN_VIEW * world.coverage.reach) ** 2
    chances = (near @ np.array([weight for _, weight in places])).tolist()
    return [(place, chance) for (place, _), chance in zip(places, chances, strict=True)]


def _stage(course: Hypothesis, passed: list[Gate]) -> int:
    """How many of its two gates have been passed, in order."""
    stage = 0
    for gate in passed:
        due = (course.start, course.end, None)[stage]
        stage += due is not None and _is_same(gate, due)
    return stage


def _is_same(one: Gate, other: Gate) -> bool:
    """By place, as a buoy that is lost and found again has a new id."""
    ahead, aside = other.centre.to_body(one.point)
    along = math.cos(one.centre.heading - other.centre.heading) > 0.6
    return along and max(abs(ahead), abs(aside)) < 0.35 * other.line.width


def _merged(gates: Iterable[tuple[Gate, float]]) -> dict[Gate, float]:
    """The sum of each gate's chances, with those of its less likely copies."""
    sums: dict[Gate, float] = defaultdict(float)
    for gate, chance in gates:
        sums[gate] += chance
    merged: dict[Gate, float] = defaultdict(float)
    for gate in sorted(sums, key=lambda each: -sums[each]):
        if sums[gate] > _LEAST_CHANCE / 10:
            merged[next((each for each in merged if _is_same(each, gate)), gate)] += sums[gate]
    return merged


def _in_doubt(
    left: list[tuple[Hypothesis, Gate | None]],
    world: World,
    rules: GateRules,
    notes: Mapping[str, Any],
) -> list[tuple[Point, float]]:
    """Buoys whose colours are unread or seem wrong, with the chance that rests on each."""
    chances: dict[int, float] = defaultdict(float)
    for course, _ in left:
        for gate in course.gates:
            for number, side in ((gate.port, PORT), (gate.starboard, STARBOARD)):
                if number is not None and rules.side_of(world.objects[number]) != side:
                    chances[number] += course.weight
    least = _WORTH_INSPECTING * sum(course.weight for course, _ in left)
    buoys = ((world.objects[number], each) for number, each in chances.items() if each > least)
    return [(buoy.point, each) for buoy, each in buoys if next_to_inspect([buoy], world, notes)]
