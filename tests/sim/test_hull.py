import math
import random
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as trials
from hypothesis import strategies as st

from pilothouse.sim.hull import SimHull
from pilothouse.world.beliefs import Motion
from pilothouse.world.boat_file import load_boat
from pilothouse.world.vessel import Boat
from tests.sim.courses import course


def boat(thruster=None, **dynamics):
    """Round figures, with two thrusters 1 m either side of the centre."""
    drive = {"forward": 0, "max_forward": 200, "max_reverse": 200} | (thruster or {})
    drag = {"surge": 50, "sway": 100, "yaw": 200}
    return Boat(
        name="box",
        hull={"length": 4, "beam": 2},
        dynamics={"mass": 200, "yaw_inertia": 400, "linear_drag": drag} | dynamics,
        thrusters=[drive | {"name": "port", "right": -1}, drive | {"name": "stbd", "right": 1}],
    )


def afloat(boat, motion=None, **fields):
    hull = SimHull(boat, course(**fields), random.Random(0))
    if motion:
        hull.place(motion)
    return hull


def after(seconds, hull, thrust=(0.0, 0.0), angles=(0.0, 0.0)):
    for _ in range(round(seconds * 10)):
        hull.step(0.1, [float(each) for each in thrust], list(angles))
    return hull.motion


def test_speed_rises_with_the_time_constant_of_mass_and_added_mass_over_drag():
    motion = after(5, afloat(boat(added_mass={"surge": 50})), (50, 50))
    assert motion.surge == pytest.approx(2 * (1 - 1 / math.e), rel=0.003)
    assert motion.north == pytest.approx(2 * 5 / math.e, rel=0.005)


def test_terminal_speed_balances_linear_and_quadratic_drag():
    hull = afloat(boat(quadratic_drag={"surge": 25}))
    assert after(40, hull, (100, 100)).surge == pytest.approx(2)  # 50 * 2 + 25 * 4 = 200 N
    assert after(60, hull, (-100, -100)).surge == pytest.approx(-2)


def test_the_h_layout_reaches_vrxs_top_speed():
    top = after(20, afloat(load_boat("wamv_h")), (2354, 2354)).surge
    assert top == pytest.approx(5.3, abs=0.05)


def test_a_propeller_loses_thrust_with_speed():
    # 400 * (1 - u / 8) = 50 * u
    assert after(40, afloat(boat({"zero_thrust_speed": 8})), (200, 200)).surge == pytest.approx(4)


def test_more_thrust_to_port_turns_to_starboard():
    motion = after(30, afloat(boat()), (50, -50))
    assert motion.yaw_rate == pytest.approx(100 / 200)
    assert motion.point == pytest.approx((0, 0))


def test_stern_pods_that_push_to_starboard_turn_the_bow_to_port():
    motion = after(0.1, afloat(boat({"forward": -2})), (100, 100), (math.pi / 2,) * 2)
    assert (motion.sway, motion.yaw_rate) == pytest.approx((0.1, -0.1), rel=0.04)


def test_momentum_keeps_its_direction_while_the_hull_spins():
    hull = afloat(boat(linear_drag={"surge": 50, "sway": 50, "yaw": 1}), Motion(0, 0, 0, 2, 0, 0.3))
    assert after(40, hull).point == pytest.approx((2 * 200 / 50, 0), abs=0.05)


def test_added_mass_turns_a_skidding_hull_broadside():
    hull = afloat(boat(added_mass={"sway": 100}), Motion(0, 0, 0, 2, 1, 0))
    assert after(0.1, hull).yaw_rate == pytest.approx(-100 * 2 * 1 / 400 * 0.1, rel=0.07)


def test_a_drifting_boat_goes_with_the_current():
    hull = afloat(boat(), current={"speed": 0.5, "toward_deg": 90})
    motion = after(60, hull)
    assert (motion.surge, motion.sway) == pytest.approx((0, 0.5), abs=1e-6)
    # It starts at rest, and falls behind the water by one time constant.
    assert motion.point == pytest.approx((0, 0.5 * (60 - 2)), abs=0.02)


@pytest.mark.parametrize(("from_deg", "velocity"), [(0, (-2, 0)), (270, (0, 2))])
def test_wind_drives_the_boat_downwind_until_drag_balances_it(from_deg, velocity):
    wind = {"speed": 12, "from_deg": from_deg, "gust": 0}
    motion = after(60, afloat(boat(windage={"surge": 1, "sway": 2}), wind=wind))
    assert (motion.surge, motion.sway) == pytest.approx(velocity, abs=1e-4)  # 1 * 10^2 = 50 * 2


def test_wind_on_the_bow_turns_the_hull_beam_on():
    wind = {"speed": 10, "from_deg": 30, "gust": 0}
    motion = after(120, afloat(boat(windage={"yaw": 0.5}), wind=wind))
    assert math.degrees(motion.heading) == pytest.approx(-60, abs=0.5)


def test_gusts_have_the_stated_size_and_duration():
    hull = afloat(boat(), wind={"speed": 10, "gust": 2, "gust_time": 1})
    speeds = np.array([(after(0.1, hull), hull.wind_speed)[1] for _ in range(10_000)])
    assert (speeds.mean(), speeds.std()) == pytest.approx((10, 2), abs=0.2)
    assert np.corrcoef(speeds[:-10], speeds[10:])[0, 1] == pytest.approx(1 / math.e, abs=0.07)


@trials(max_examples=15)
@given(
    st.sampled_from(["wamv", "small"]), st.floats(0.1, 3), st.floats(-2, 2), st.floats(-1.5, 1.5)
)
def test_a_coasting_boat_only_loses_energy(name, surge, sway, yaw_rate):
    coasting = load_boat(name)
    hull = afloat(coasting, Motion(0, 0, 0, surge, sway, yaw_rate))
    motions = [hull.motion, *(after(0.1, hull) for _ in range(100))]
    energies = [np.dot(coasting.dynamics.inertia, np.square(each[3:6])) for each in motions]
    assert all(later < earlier for earlier, later in pairwise(energies))
