import math

import numpy as np
import pytest

from benchmarks.allocation import problems, slsqp
from pilothouse.control.allocation import solver
from pilothouse.control.allocation.allocator import PRIORITIES, SLIDING, Allocator, Wrench
from pilothouse.world.beliefs import Motion
from pilothouse.world.boat_file import load_boat
from pilothouse.world.hydrodynamics import thrust_wrench

BOATS = ["wamv", "wamv_h", "wamv_t", "wamv_x", "small"]
AT_REST = Motion()


def settle(allocator, demand, motion=AT_REST):
    """Allocates for three seconds, with azimuths that reach their aim."""
    angles = tuple(allocator.bounds[:, len(allocator.table) :].mean(axis=0))
    for _ in range(30):
        allocation = allocator.allocate(demand, PRIORITIES, angles, motion, 0.1)
        angles = allocation.angles
    return allocation


def delivered(allocator, allocation, motion=AT_REST):
    thrust, angles = np.array(allocation.thrust), np.array(allocation.angles)
    return thrust_wrench(allocator.table, thrust, angles, *motion[3:6])


@pytest.mark.parametrize(
    ("boat", "dead", "stuck"),
    [*((boat, set(), {}) for boat in BOATS), ("wamv", {0}, {}), ("wamv", set(), {1: 0.6})],
)
def test_the_answer_is_in_bounds_and_as_good_as_slsqps(boat, dead, stuck):
    allocator = Allocator(load_boat(boat))
    allocator.set_failures(dead, stuck)
    for case in problems(allocator, 40, seed=7):
        x = solver.solve(*case)
        assert (case[0][0] <= x).all()
        assert (x <= case[0][1]).all()
        assert solver.cost(x, *case[1:]) <= 1.01 * solver.cost(slsqp(*case), *case[1:])


@pytest.mark.parametrize("boat", ["wamv", "wamv_t", "wamv_x"])
def test_a_demand_within_reach_is_met_under_way_despite_the_propellers_losses(boat):
    allocator, demand = Allocator(load_boat(boat)), Wrench(200.0, -60.0, 150.0)
    motion = Motion(surge=1.5)
    got = delivered(allocator, settle(allocator, demand, motion), motion)
    assert got == pytest.approx(demand, rel=0.03)


def test_astern_is_weaker_than_ahead():
    allocator = Allocator(load_boat("small"))
    assert settle(allocator, Wrench(500.0, 0.0, 0.0)).thrust == pytest.approx((45, 45))
    assert settle(allocator, Wrench(-500.0, 0.0, 0.0)).thrust == pytest.approx((-35, -35))


def test_when_it_cannot_do_both_the_turn_comes_before_the_speed():
    allocator = Allocator(load_boat("small"))
    surge, _, yaw = delivered(allocator, settle(allocator, Wrench(90.0, 0.0, 12.0)))
    assert yaw / 12 > surge / 90


def test_thrust_rises_no_faster_than_its_ramp():
    allocator = Allocator(load_boat("small"))
    first = allocator.allocate(Wrench(90.0, 0.0, 0.0), PRIORITIES, (0.0, 0.0), Motion(), 0.1)
    assert first.thrust == pytest.approx((45 * 0.1 / 0.3,) * 2)


def test_the_pods_stay_within_their_swing():
    allocation = settle(Allocator(load_boat("wamv")), Wrench(0.0, 2000.0, -5000.0))
    assert max(map(abs, allocation.angles)) == pytest.approx(math.radians(85))


def test_a_lone_pod_does_not_waver_between_two_ways_of_turning():
    allocator, angles, aims = Allocator(load_boat("wamv")), (0.0, 0.0), []
    allocator.set_failures({0}, {})
    for step in range(20):
        demand = Wrench(-330.0, 0.0, -700.0 if step % 2 else -880.0)
        aims.append(allocator.allocate(demand, SLIDING, angles, AT_REST, 0.1).angles[1])
    assert np.ptp(aims) < 0.5


def test_a_dead_thruster_is_asked_for_nothing():
    allocator = Allocator(load_boat("wamv"))
    allocator.set_failures({0}, {})
    port, starboard = settle(allocator, Wrench(200.0, 0.0, 0.0)).thrust
    assert port == 0
    assert starboard > 100
