"""How likely an object is to be a given thing. A label can be wrong however long it is watched."""

import math
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from pilothouse.executive.task import Situation
from pilothouse.skills.looking.looked import has_looked
from pilothouse.world.beliefs import SURELY_THERE, MappedObject, World
from pilothouse.world.findings import Placard
from pilothouse.world.kinds import STANDARD_KINDS
from pilothouse.world.messages import COLORS, UNKNOWN

Thing = TypeVar("Thing")

# Our estimates of how often a settled label is right: a kind, and a colour from afar and close by.
_KIND_TRUST, _FAR_TRUST, _CLOSE_TRUST = 0.95, 0.82, 0.97
# The chance that a close look reads no colour on an object that has one.
_UNREAD_FROM_CLOSE = 0.3
_CAMERA_LOST = 5.0
_LEAST_TRUST, _CERTAINTY = 0.65, 0.9999
# The kinds' sizes suit a boat of this length. Courses for smaller boats may have smaller buoys.
_FULL_SIZE_BOAT = 4.9
_SMALLEST, _LARGEST, _SIZE_SLACK, _ODD_SIZE = 0.8, 1.3, 0.2, 0.002
# The least chance that makes an object worth a visit, and the same once the search is over.
_WORTH_A_VISIT, _LAST_RESORT = 0.2, 0.002
# A visit must promise as much as searching for the same distance would. That finds the thing in
# about this many sensor reaches, until only slivers of the water are left.
_REACHES_TO_FIND, _SLIVERS = 70.0, 0.03
# A choice this likely needs no closer look, and a rival less likely than this is not worth one.
_SURE, _WORTH_A_LOOK = 0.97, 0.02


def label_chance(
    world: World, found: MappedObject, kind: str | None = None, color: str | None = None
) -> float:
    """The probability that it is of this kind and colour, by its labels and its size."""
    chance = _kind_chance(world, found, (kind,)) if kind else 1.0
    return chance * _color_chance(found, (color,)) if color else chance


def label_evidence(
    world: World, found: MappedObject, kinds: Collection[str] = (), colors: Collection[str] = ()
) -> float:
    """The log of how much likelier it is than any object to have one of these kinds and colours.

    A label that agrees adds about 2, one that does not takes about 3, and an unknown one adds 0.
    """
    odds = _kind_chance(world, found, kinds) * len(STANDARD_KINDS) / len(kinds) if kinds else 1.0
    odds *= _color_chance(found, colors) * len(COLORS) / len(colors) if colors else 1.0
    return math.log(odds)


def symbol_evidence(placard: Placard | None, color: str | None, shape: str | None) -> float:
    """As `label_evidence`. A placard that has not been seen or read adds nothing."""
    if placard is None:
        return 0.0
    evidence, trust = 0.0, _FAR_TRUST if placard.from_afar else _CLOSE_TRUST
    # There are four colours and four shapes. Placards differ in colour, and may share a shape.
    if color and placard.color != UNKNOWN:
        evidence += math.log(3 * trust / (1 - trust) if placard.color == color else 1 - trust)
    if shape and placard.shape != UNKNOWN:
        evidence += math.log(4 * _CLOSE_TRUST if placard.shape == shape else 1 - _CLOSE_TRUST)
    return evidence


def needs_a_look(world: World, found: MappedObject) -> bool:
    """Whether going closer could change what is believed of its colour."""
    # With no camera at work, `from_afar` would stay true however close the boat went.
    if found.color != UNKNOWN or (found.from_afar and world.silence("camera") < _CAMERA_LOST):
        return found.from_afar
    return not world.coverage._replace(reach=world.coverage.reach / 2).has_seen(found.point)


def next_to_inspect(
    objects: Iterable[MappedObject], world: World, notes: Mapping[str, Any]
) -> MappedObject | None:
    """The first that needs a look, and that the task has not been to already."""
    fresh = (each for each in objects if not has_looked(notes, each.point))
    return next((each for each in fresh if needs_a_look(world, each)), None)


def candidates(
    situation: Situation[Any], kind: str, color: str | None = None
) -> list[tuple[MappedObject, float]]:
    """The free objects inside the fence that may be this, best first.

    Each has the share of the task's points to offer for it, which is under 1 for a long shot.

    Of those that are about as likely, the nearest is best. The less water is left to search, the
    longer the shots that are worth a visit.
    """
    world, unsearched = situation.world, 0.0 if situation.last_resort else situation.unsearched
    least = _LAST_RESORT + _WORTH_A_VISIT * unsearched**2
    here, trip = world.motion.point, 2 * world.coverage.reach
    metre = min(1.0, unsearched / _SLIVERS) / (_REACHES_TO_FIND * world.coverage.reach)
    found = [
        (each, min(1.0, chance / _WORTH_A_VISIT))
        for each in world.objects.values()
        if (chance := label_chance(world, each, kind, color)) >= least
        and chance >= min(_WORTH_A_VISIT, metre * (here.distance_to(each.point) + trip))
        and each.id not in situation.taken
        and world.is_on_course(each)
        and (chance >= _WORTH_A_VISIT or (each.confidence > SURELY_THERE and not each.moving))
    ]

    def cost(each: MappedObject) -> float:
        return (here.distance_to(each.point) + trip) / label_chance(world, each, kind, color)

    return sorted(found, key=lambda each: cost(each[0]))


class Choice(NamedTuple, Generic[Thing]):
    """`ranked` is likeliest first, and `chance` is the probability that the first is right."""

    ranked: list[Thing]
    chances: list[float]

    @property
    def chance(self) -> float:
        return self.chances[0]

    @property
    def in_doubt(self) -> list[Thing]:
        """Those at which a closer look could change the choice, likeliest first."""
        pairs = zip(self.ranked, self.chances, strict=True)
        return [each for each, chance in pairs if chance >= _WORTH_A_LOOK and self.chance < _SURE]


def choose(weighed: Iterable[tuple[Thing, float]]) -> Choice[Thing] | None:
    """Exactly one is taken to be right. Each comes with its evidence, and ties keep their order."""
    pairs = sorted(weighed, key=lambda each: -each[1])
    odds = [math.exp(evidence - pairs[0][1]) for _, evidence in pairs]
    return Choice([e for e, _ in pairs], [each / sum(odds) for each in odds]) if pairs else None


def _trust(confidence: float, usual: float) -> float:
    """Only a user or a test can say that a label is certain."""
    return _CERTAINTY if confidence >= 1 else min(usual, max(_LEAST_TRUST, 1.1 * confidence or 1))


def _color_chance(found: MappedObject, colors: Collection[str]) -> float:
    if found.color == UNKNOWN:
        seen_plain = not found.from_afar and 0 < found.kind_confidence < 1
        return len(colors) / len(COLORS) * (_UNREAD_FROM_CLOSE if seen_plain else 1.0)
    trust = _trust(found.color_confidence, _FAR_TRUST if found.from_afar else _CLOSE_TRUST)
    return sum(trust if e == found.color else (1 - trust) / (len(COLORS) - 1) for e in colors)


def _kind_chance(world: World, found: MappedObject, kinds: Collection[str]) -> float:
    trust = round(
        _trust(found.kind_confidence, _KIND_TRUST), 4 if found.kind_confidence >= 1 else 2
    )
    given = (found.kind, trust, round(found.radius, 2), world.vehicle.length)
    chances = _kind_chances(*given)
    return found.confidence * sum(chances.get(each, chances[UNKNOWN]) for each in kinds)


@lru_cache(maxsize=4096)
def _kind_chances(label: str, trust: float, radius: float, boat_length: float) -> dict[str, float]:
    """Under UNKNOWN is the chance of any one kind that a plugin adds, whose size is not known."""
    least = _SMALLEST * min(1.0, math.sqrt(boat_length / _FULL_SIZE_BOAT))
    other = 1.0 if label == UNKNOWN else (1 - trust) / (len(STANDARD_KINDS) - 1)
    weights = {label: trust}
    for name, kind in STANDARD_KINDS.items():
        ratio = max(1e-3, radius) / kind.radius
        misfit = math.log(max(1.0, least / ratio, ratio / _LARGEST)) / _SIZE_SLACK
        fit = 1.0 if trust == _CERTAINTY else _ODD_SIZE / (1 + misfit) + math.exp(-(misfit**2) / 2)
        weights[name] = fit * (trust if name == label else other)
    weights[UNKNOWN] = other / 4
    total = sum(weights.values())
    return {name: weight / total for name, weight in weights.items()}
