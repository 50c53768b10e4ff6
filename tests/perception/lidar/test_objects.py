import math

import numpy as np
import pytest

from benchmarks.lidar_accuracy import sail_past
from pilothouse.perception.lidar import candidates, clusters
from pilothouse.perception.lidar.features import FEATURES, describe
from pilothouse.perception.lidar.ships import Ships
from pilothouse.world.boat_file import load_boat
from pilothouse.world.geometry import Point
from pilothouse.world.kinds import KINDS
from tests.perception.lidar.scenes import ONE_VLP16, Passage, box, dock
from tests.sim.courses import thing

BLOWING = {"wind": {"speed": 7}}


def black_ball(north, east=0.0):
    return thing("b", north, east, "ball", color="black", radius=0.215)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_placed_and_named_within_five_seconds(kind):
    (found,) = Passage(thing("it", 22, 8, kind), wind={"speed": 4}).sail(5, surge=1.5)
    assert (found.kind, found.moving) == (kind, False)
    assert math.dist(found.point, (22, 8)) < (0.4 if kind == "vessel" else 0.2)


def test_a_shape_like_nothing_known_is_mapped_but_not_named():
    (found,) = Passage(thing("huge", 12, 0, "ball", color="black", radius=1.2)).sail(6)
    assert found.kind == "unknown"


@pytest.mark.parametrize("seed", range(4))
def test_a_black_buoy_of_a_return_or_two_survives_and_spray_does_not(seed):
    passage, hits, spray = Passage(black_ball(27), boat=ONE_VLP16, seed=seed, **BLOWING), [], 0
    for _ in range(200):
        passage.sail(0.1)
        returns, _, rows = passage.mapping.pipeline.clusters
        hits.append(np.sum(np.hypot(returns[:, 0] - 27, returns[:, 1]) < 0.5))
        spray += len(rows) - bool(hits[-1])
    assert np.mean(hits) < 2
    assert spray > 200
    (found,) = passage.objects
    assert passage.mapping.objects.next_id == 2
    assert math.dist(found.point, (27, 0)) < 0.25


@pytest.mark.parametrize("name", ["wamv", "small"])
def test_rough_open_water_leaves_the_map_empty(name):
    passage = Passage(boat=load_boat(name), **BLOWING)
    passage.sail(40, surge=1.8)
    assert (passage.mapping.objects.next_id, passage.structures) == (1, ())


def test_a_black_buoy_close_aboard_is_told_from_the_water_round_it():
    (found,) = Passage(black_ball(6), **BLOWING).sail(5)
    assert (found.kind, found.radius) == ("ball", pytest.approx(0.215, abs=0.08))


def test_a_buoy_under_the_beams_is_kept_and_one_that_has_gone_is_forgotten():
    passage = Passage(black_ball(14, 2), boat=ONE_VLP16)
    (seen,) = passage.sail(7, surge=2)
    (kept,) = passage.sail(20)
    assert (kept.id, kept.last_seen < 7) == (seen.id, True)
    passage.sail(4, surge=2)
    (doubted,) = passage.lay().sail(6)
    assert doubted.confidence < 0.6 <= seen.confidence
    assert passage.sail(6) == []


def test_a_buoy_keeps_its_id_beyond_the_horizon():
    passage = Passage(thing("m", 10, 6))
    (out,) = passage.sail(25, surge=3)
    (back,) = passage.sail(25, surge=-3)
    assert out.last_seen < 20
    assert (back.id, back.kind, back.last_seen) == (out.id, "marker", 50)


@pytest.mark.parametrize(("radius", "speed"), [(1.5, 0.6), (1.5, 2.5), (4.0, 1.5)])
def test_a_vessel_has_a_velocity_and_leaves_no_wake_on_the_map(radius, speed):
    passage = Passage(thing("v", 15, -14, "vessel", radius=radius, path=[[15, 200]], speed=speed))
    passage.sail(11)
    (found,) = passage.objects
    assert found.kind == "vessel"
    assert (found.velocity_north, found.velocity_east) == pytest.approx((0, speed), abs=0.3)
    assert math.dist(found.point, passage.scene.where("v")) < radius / 2
    passage.sail(0 if radius < 2 else 8)
    assert passage.structures == ()


def test_a_vessel_that_brushes_a_dock_does_not_become_part_of_it():
    vessel = thing("v", 13.4, -18, "vessel", path=[[13.4, 200]], speed=1.5)
    passage = Passage(vessel, dock(box(3, 10), 15, -5))
    (found,) = passage.sail(22)
    assert (found.kind, found.moving) == ("vessel", True)
    assert max(corner.east for each in passage.structures for corner in each.outline) < 8


def test_the_features_of_a_known_block():
    steps = np.arange(0.025, 0.5, 0.05)
    block = [(n, 0.4 * e, 1.0, 40.0, 9.0) for n in 2 * steps for e in steps]
    stale = [(3.0, 3.0, 3.0, 250.0, 1.0)]
    rows = np.zeros((1, candidates.STORED + 1))
    rows[0, candidates.STORED] = 101
    (features,) = describe(rows, np.array([block + stale]), np.array([0]), 10.0)
    wanted = (40, 40, 40, 0, 1.0, 40, 2 * (0.95 + 0.23), 0.95 * 0.23, 0.23, 0.95)
    assert dict(zip(FEATURES, features, strict=True)) == pytest.approx(
        dict(zip(FEATURES, wanted, strict=True)), rel=0.04
    )


def test_the_whole_boat_names_a_lane_of_objects():
    verdicts = [each for seed in (1, 2) for each in sail_past(load_boat(), seed, 20)]
    assert len(verdicts) > 15
    assert all(each.label == each.truth and each.from_the_boat < 0.5 for each in verdicts)


@pytest.mark.parametrize("top_speed", [0.0, 1.5])
def test_a_sliding_cluster_is_a_ship_only_if_its_top_goes_with_it(top_speed):
    ships, row = Ships(40), np.zeros((1, clusters.SURPRISE + 1))
    row[0, [clusters.EXTENT, clusters.COUNT, clusters.TALL]] = 10, 100, 40
    for time in np.arange(0, 3, 0.1):
        row[0, [clusters.MIDDLE_NORTH, clusters.TALL_NORTH]] = (
            15 + 1.5 * time,
            15 + top_speed * time,
        )
        (moving,) = ships.under_way(row, np.array([True]), Point(0, 0), time)
    assert moving == bool(ships.wakes) == (top_speed > 0)
