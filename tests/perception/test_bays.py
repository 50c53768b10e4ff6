"""Outlines are merged across the horizon, and bays found in them."""

import math
import random

import pytest
import shapely

from pilothouse.perception.bays import find_bays
from pilothouse.perception.structures import StructureMapper
from pilothouse.sim.elements import Dock
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.outlines import SimOutlines
from pilothouse.world.geometry import Pose, wrap
from pilothouse.world.messages import OutlineScan
from pilothouse.world.scanners import Lidar
from tests.sim.sites import TWO_BAYS


def survey(dock, track, seed=0):
    sensor, mapper = SimOutlines(Lidar(), Scene([dock]), random.Random(seed)), StructureMapper()
    for step, place in enumerate(track):
        sensor.step(step, Pose(*place, 0.3), frozenset())
        for scan in sensor.scans.read():
            mapper.take(scan, Pose(*place, 0.3))
    return mapper.structures


@pytest.mark.parametrize("seed", range(8))
def test_noisy_bays_are_placed_well_enough_to_enter(seed):
    dock = Dock(id="d", kind="dock", north=0, east=0, heading_deg=47 * seed, outline=TWO_BAYS)
    structures = survey(dock, [dock.pose.to_world(run) for run in range(-50, -8)], seed)
    bays = sorted(
        find_bays([shapely.Polygon(each.outline) for each in structures], 4.9, 2.4),
        key=lambda bay: dock.pose.to_body(bay.head)[1],
    )
    assert [dock.pose.to_body(bay.head) for bay in bays] == [
        pytest.approx((6, right), abs=0.25) for right in (-3.25, 3.25)
    ]
    for bay in bays:
        assert abs(wrap(bay.mouth.heading - dock.pose.heading)) < math.radians(2.5)
        assert (bay.width, bay.length) == pytest.approx((4.5, 6), abs=0.35)


@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (0, 20), (3, 20), (3, 0)],
        [(0, 0), (0, 12), (2, 12), (2, 2), (12, 2), (12, 0)],
        [(0, 0), (0, 2), (6, 2), (6, 4), (0, 4), (0, 6), (8, 6), (8, 0)],
        [(0, 0), (0, 2), (1, 2), (1, 7), (0, 7), (0, 9), (3, 9), (3, 0)],
    ],
    ids=["pier", "corner", "too narrow", "too shallow"],
)
def test_what_is_not_a_bay(corners):
    assert find_bays([shapely.Polygon(corners)], 4.9, 2.4) == ()


def test_a_bay_with_its_approach_blocked_is_left_out():
    barge = shapely.Polygon([(-5, 1), (-5, 6), (-3, 6), (-3, 1)])
    (bay,) = find_bays([shapely.Polygon(TWO_BAYS), barge], 4.9, 2.4)
    assert bay.mouth == pytest.approx((0, -3.25, 0), abs=0.01)


def test_a_pier_longer_than_the_horizon_becomes_one_simple_outline():
    outline = [(0, 0), (0, 3), (200, 3), (200, 0)]
    pier = Dock(id="p", kind="dock", north=0, east=0, outline=outline)
    (mapped,) = survey(pier, [(north, -12) for north in range(-30, 230)])
    assert (mapped.id, len(mapped.outline) < 120) == (1, True)
    assert shapely.hausdorff_distance(shapely.Polygon(mapped.outline), pier.polygon) < 1


def test_garbled_outlines_do_no_harm():
    mapper = StructureMapper()
    bow_tie = ((10, 0), (14, 4), (14, 0), (10, 4))
    outlines = (((1, 1), (2, 2)), ((math.nan, 0), (1, 1), (2, 0)), ((5, 5),) * 3, bow_tie)
    mapper.take(OutlineScan(0, 40, outlines), Pose(0, 0, 0))
    assert sum(shapely.Polygon(each.outline).area for each in mapper.structures) == 8


def test_a_fragment_beside_a_dock_goes_when_the_dock_is_seen_without_it():
    mapper, dock = StructureMapper(), ((10, 0), (10, 9), (12, 9), (12, 0))
    for outlines, count in (((dock, ((7, 0), (7, 1), (8, 0))), 2), ((dock,), 1)):
        mapper.take(OutlineScan(0.0, 40.0, outlines), Pose(0.0, 0.0, 0.0))
        assert len(mapper.structures) == count
