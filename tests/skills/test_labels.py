"""Labels are weighed as evidence, together with size and place."""

import math

import pytest

from pilothouse import Point, Situation
from pilothouse.skills import candidates, choose, label_evidence
from pilothouse.world.area import Area


def seen(bench, kind, north, color="unknown", **fields):
    found = bench.add(kind, north, 0, color)
    bench.change(found, **{"kind_confidence": 0.9, "color_confidence": 0.9} | fields)
    return bench.world.objects[found.id]


def offered(bench, **fields):
    situation = Situation(bench.world, None, 100.0, **fields)
    return [each.id for each, _ in candidates(situation, "light_tower")]


def test_a_wrong_colour_counts_for_less_from_afar(bench):
    near, far = (seen(bench, "marker", 9, "red", from_afar=each) for each in (False, True))
    against = [label_evidence(bench.world, each, colors=["green"]) for each in (near, far)]
    assert against[0] < against[1] < 0 < label_evidence(bench.world, far, colors=["red"])


def test_a_misnamed_thing_of_the_right_size_is_offered_after_a_well_named_one(bench):
    seen(bench, "ball", 5, radius=0.25)
    misnamed = seen(bench, "ball", 10, radius=1.06)
    tower = seen(bench, "light_tower", 40, radius=1.06)
    assert offered(bench, last_resort=True) == [tower.id, misnamed.id]


def test_what_is_taken_or_outside_the_fence_is_never_offered(bench):
    taken, free, _ = (seen(bench, "light_tower", north, radius=1.06) for north in (10, 20, 40))
    bench.believe(area=Area(tuple(map(Point._make, [(-5, -9), (-5, 9), (30, 9), (30, -9)]))))
    assert offered(bench, taken=frozenset({taken.id}), last_resort=True) == [free.id]


def test_a_choice_is_in_doubt_until_one_is_far_likelier():
    close = choose([("a", 0.0), ("b", math.log(3))])
    assert (close.in_doubt, close.chance) == (["b", "a"], pytest.approx(0.75))
    assert choose([("a", 0.0), ("b", 5.0)]).in_doubt == []
    assert choose([]) is None
