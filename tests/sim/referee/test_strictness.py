"""Guessing both ways earns nothing from a strict referee."""

import pytest

from pilothouse import reports
from tests.sim.courses import channel, course, thing
from tests.sim.referee.puppet import Puppet


@pytest.mark.parametrize(
    ("route", "strict_score"),
    [
        ([(50, 0)], 100),
        ([(50, 0), (30, 0)], 50),
        ([(0, 15), (50, 15), (50, 0), (10, 0), (50, 0)], 0),
        ([(0, 15), (30, 15), (30, 0), (50, 0), (50, 15), (10, 15), (10, 0), (50, 0)], 50),
    ],
    ids=["in order", "back through one", "both ways", "the end gate first"],
)
def test_each_wrong_crossing_costs_a_gate(route, strict_score):
    scores = [
        Puppet(channel("navigation_gates", 2, strict=strict)).sail(*route).result.score
        for strict in (False, True)
    ]
    assert scores == [100, strict_score]


@pytest.mark.parametrize(("strict", "score"), [(False, 300), (True, 0)])
def test_only_the_first_report_counts(strict, score):
    task = {"task": "scan_the_code", "tower": "t", "sequence": ["red", "green", "blue"]}
    boat = Puppet(course(objects=[thing("t", 20, 0, "light_tower")], tasks=[task], strict=strict))
    boat.do(reports.CodeReport(("blue", "green", "red")))
    assert boat.do(reports.CodeReport(("red", "green", "blue"))).result.score == score
