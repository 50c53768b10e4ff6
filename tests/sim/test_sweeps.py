"""The simulated scanners, against geometry that is worked out here."""

import numpy as np
import pytest

from benchmarks.sea import launch
from tests.perception.lidar.scenes import ONE_VLP16, Passage, box, dock
from tests.sim.courses import thing

CALM = {"waves": {"height": 0}}


def beyond_the_hull(passage, **way):
    returns = passage.scan(**way)[3][0].returns
    return returns[returns[:, 0] > 4]


def test_a_marker_is_hit_where_the_beams_cross_it_and_its_reflector_shines():
    passage = Passage(thing("m", 10, 0, color="red"), boat=ONE_VLP16, **CALM)
    returns = beyond_the_hull(passage)
    marker = returns[np.hypot(returns[:, 0] - 10, returns[:, 1]) < 0.5]
    dips = np.degrees(np.arctan2(marker[:, 2], np.hypot(marker[:, 0], marker[:, 1])))
    assert set(dips.round(2)) == {3, 5, 7}
    assert np.hypot(marker[:, 0] - 10, marker[:, 1]) == pytest.approx(0.15, abs=0.07)
    assert marker[dips < 4, 3].min() > 100 > marker[dips > 4, 3].max()
    # 0.3 m at 10 m is 8.6 columns.
    assert 8 <= np.sum(dips < 4) <= 9


def test_a_near_thing_hides_a_far_one():
    passage = Passage(thing("a", 10, 0, "post"), thing("b", 20, 0), boat=ONE_VLP16, **CALM)
    returns = beyond_the_hull(passage)
    assert returns[returns[:, 3] > 25, 0].max() < 10.1


def test_a_deck_is_hit_only_within_its_outline():
    outline = [(0, -5), (10, -5), (10, 5), (0, 5), (0, 2), (8, 2), (8, -2), (0, -2)]
    returns = beyond_the_hull(Passage(dock(outline, 8), boat=ONE_VLP16, **CALM))
    deck = returns[np.abs(returns[:, 2] - 1.15) < 0.01]
    assert len(deck) > 100
    assert not np.any((np.abs(deck[:, 1]) < 1.9) & (deck[:, 0] < 15.9))


def test_a_wall_is_sheared_by_the_boats_motion_during_the_sweep():
    sign = {"id": "s", "kind": "placard", "color": "red", "shape": "circle"}
    passage = Passage(sign | {"north": 12.32, "east": 0}, boat=ONE_VLP16, **CALM)
    returns = beyond_the_hull(passage, surge=3)
    wall = returns[returns[:, 3] > 25]
    assert wall[:, 0] == pytest.approx(12 + 3 * wall[:, 4], abs=0.08)
    assert np.ptp(wall[:, 4]) > 0.09


def test_waves_roll_the_boat_and_the_water_is_faint():
    def roll(height):
        passage = Passage(wind={"speed": 1, "from_deg": 90}, waves={"height": height})
        return np.degrees(np.std([passage.scan()[2][-1].roll for _ in range(100)]))

    assert roll(0) < 0.1 < 1 < roll(0.3) < 4
    water = beyond_the_hull(Passage(**CALM))
    assert len(water) > 10
    assert np.median(water[:, 3]) < 6


def test_under_raw_the_boat_is_given_no_detections_and_a_fault_stops_the_sweeps():
    simulation = launch(
        raw=True, faults=["lidar@0.5"], objects=[thing("m", 10, 0), dock(box(5, 5), 15)]
    )
    simulator, counts = simulation.simulator, []
    for _ in range(8):
        simulator.step()
        simulation.clock.advance(0.1)
        counts.append(len(simulator.devices.sweeps.read()))
    assert counts == [2] * 5 + [0] * 3
    assert simulator.devices.lidar.read() == simulator.devices.outlines.read() == []
