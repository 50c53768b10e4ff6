"""Each of the field's errors has the size that the manual gives it."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
import shapely

from benchmarks.sea import launch, order, sail
from pilothouse.runtime.choices import Choices
from pilothouse.runtime.scenario import load_scenario
from pilothouse.sim.conditions import ERRORS, boat_with
from pilothouse.sim.propellers import four_quadrant_thrust
from pilothouse.sim.sensors.appearance import appearance
from pilothouse.world.beliefs import Motion
from pilothouse.world.boat_file import load_boat
from pilothouse.world.hydrodynamics import thruster_table
from pilothouse.world.messages import COLORS
from pilothouse.world.orders import Throttle
from tests.sim.courses import thing
from tests.sim.test_sensors import EXACT_GPS, NORTHWARD, look, navigate

WAMV = load_boat("wamv")
FIELD = boat_with(set(ERRORS), WAMV, seed=0)


def test_the_autonomy_is_not_told_of_the_errors():
    scenario = load_scenario(Choices(tasks=["docking"], conditions="field"), pytest.fail)
    assert (scenario.boat, scenario.simulated_boat) == (WAMV, FIELD)
    assert 0.1 <= FIELD.latency <= 0.4


def test_the_manuals_example_keeps_its_worse_figures(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "conditions.md").read_text(encoding="utf-8")
    (tmp_path / "own.yaml").write_text(re.search(r"(?s)```yaml\n(.*?)```", page)[1])
    sensors = boat_with(set(ERRORS), load_boat(str(tmp_path / "own.yaml")), 0).sensors
    assert (sensors.compass.bias_deg, sensors.gps.jump) == (6, 2.5)


def test_a_real_venue_has_look_alikes_on_both_sides_of_the_fence():
    water = load_scenario(Choices(seed=3, conditions="field"), pytest.fail).course
    fence = shapely.Polygon(water.fence)
    inside = {each.id: fence.contains(shapely.Point(each.point)) for each in water.objects}
    assert {inside[each] for each in inside if each.startswith("neighbour")} == {False}
    assert len({each.kind for each in water.objects if each.id.startswith("stray")}) > 3
    assert {"shore", "chase_boat"} <= set(inside)
    assert (water.time_limit, water.solid, water.strict) == (1800, True, True)


def test_the_shares_of_objects_that_look_the_wrong_colour():
    camera = FIELD.sensors.cameras[0]
    for distance, share in ((camera.range / 4, 0.03), (camera.range / 2, 0.18)):
        colors = [appearance(0, str(n)).color("red", COLORS, camera, distance) for n in range(4000)]
        assert 1 - colors.count("red") / 4000 == pytest.approx(share, abs=0.015)


def test_deviation_follows_the_heading():
    headings = np.linspace(-3, 3, 60)
    compass = {"noise_deg": 1e-6, "bias_deg": 0, "deviation_deg": 3}
    errors = navigate([Motion(heading=each) for each in headings], compass=compass)[:, 4] - headings
    assert 2 < math.degrees(np.abs(errors).max()) < 3 * math.sqrt(2)


def test_the_fix_jumps():
    places = navigate([Motion()] * 2000, gps=EXACT_GPS | {"jump": 2.5, "jump_seconds": 20})[:, :2]
    steps = np.hypot(*np.diff(places, axis=0).T)
    jumps = steps[steps > 0.1]
    assert 4 <= len(jumps) <= 18
    assert jumps == pytest.approx(2.5, abs=0.52)


def test_a_propeller_loses_thrust_with_inflow_and_drags_when_stopped():
    thruster = thruster_table(WAMV)[0]
    full = [four_quadrant_thrust(thruster, 420.0, inflow) for inflow in (0.0, 3.0, 10.0)]
    assert full[::2] == pytest.approx([420, 0], abs=1e-6)
    assert 0 < full[1] < 420
    assert four_quadrant_thrust(thruster, 0.0, 2.0) < 0 < four_quadrant_thrust(thruster, 0.0, -2.0)


@pytest.mark.parametrize("solid", [False, True])
def test_a_solid_dock_stops_the_boat(solid):
    dock = thing("pier", 6, 0, "dock", outline=[[0, -9], [0, 9], [1, 9], [1, -9]])
    simulation = launch(objects=[dock], solid=solid)
    order(simulation, Throttle(1.0, 0.0, 0.0))
    sail(simulation, 6)
    assert simulation.referee.contacts
    assert (simulation.simulator.hull.motion.north < 3.6) == solid


def test_a_tower_hides_a_buoy_behind_it():
    objects = [thing("tower", 8, 0, "light_tower"), thing("hid", 20, 0), thing("clear", 20, 8)]
    counts = [len(look(objects, [NORTHWARD], occlusion=each)[0][0]) for each in (False, True)]
    assert counts == [3, 2]


def test_a_chase_boat_keeps_its_distance():
    simulation = launch(objects=[thing("chase", -40, 0, "vessel", follows=15, speed=3)])
    sail(simulation, 20)
    ((_, place),) = simulation.simulator.scene.near(simulation.simulator.hull.motion.point, 99)
    assert 15 <= math.hypot(*place) < 22
