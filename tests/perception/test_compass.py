"""A compass that is wrong is corrected and reported, and a jump in the fix leaves the map alone."""

import cmath
import math
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.sea import launch, order, sail
from pilothouse.perception.compass_check import complaint
from pilothouse.perception.estimator import Estimator
from pilothouse.tools.fit.compass import compass_warning
from pilothouse.tools.fit.log import read_log
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point, wrap
from pilothouse.world.messages import CompassReading, GpsFix, GyroReading, ThrusterState
from pilothouse.world.orders import HeadingHold, StationKeep
from pilothouse.world.vessel import Boat
from tests.sim.courses import ORIGIN, thing

BUOYS = [thing(f"{n}_{e}", n, e) for n in range(10, 90, 15) for e in (-10, 10)]
# The mass, the inertia and the thrusters' spacing are the team's. The rest is a guess.
CATAMARAN = Boat(
    name="catamaran",
    hull={"length": 1.0, "beam": 0.6},
    dynamics={
        "mass": 30,
        "yaw_inertia": 4.1,
        "added_mass": {"surge": 2, "sway": 20, "yaw": 2},
        "linear_drag": {"surge": 20, "sway": 60, "yaw": 6},
        "quadratic_drag": {"surge": 15, "sway": 90, "yaw": 4},
    },
    thrusters=[
        {"name": name, "forward": -0.3, "right": right, "max_forward": 37, "max_reverse": 30}
        for name, right in (("port", -0.205), ("starboard", 0.205))
    ],
)


@pytest.mark.parametrize(
    ("bias_deg", "objects", "left_deg"), [(7, BUOYS, 1.5), (-60, [], 8), (180, [], 8)]
)
def test_its_bias_is_learnt_under_way(bias_deg, objects, left_deg):
    simulation = launch(objects=objects)
    simulation.simulator._navigation.compass_bias = math.radians(bias_deg)
    order(simulation, HeadingHold(0.0, 2.0))
    sail(simulation, 30)
    error = simulation.vehicle.model.now.motion.heading - simulation.simulator.hull.motion.heading
    assert abs(math.degrees(wrap(error))) < left_deg
    warnings = [e for e in simulation.timeline.events if "cannot be trusted" in e.text]
    assert len(warnings) == (abs(bias_deg) > 15)


def test_a_jump_in_the_fix_moves_neither_the_boat_nor_the_map_against_each_other():
    simulation = launch(objects=BUOYS)
    order(simulation, StationKeep())
    sail(simulation, 15)
    count = len(simulation.vehicle.model.now.objects)
    simulation.simulator._navigation._drift[1].value += 2.5
    for _ in range(8):
        sail(simulation, 1)
        world, truth = simulation.vehicle.model.now, simulation.simulator.hull.motion
        seen = [world.motion.pose.to_body(each.point) for each in world.objects.values()]
        assert min(math.dist(e, truth.pose.to_body(Point(10, 10))) for e in seen) < 0.4
        assert (len(seen), abs(truth.east) < 1) == (count, True)


def is_reported(path):
    origin = Origin(**ORIGIN)
    estimator = Estimator(CATAMARAN, origin)
    for time, *thrust, north, east, degrees, u, v, r in np.loadtxt(path, delimiter=",", skiprows=1):
        velocity = complex(u, v) * cmath.rect(1, math.radians(degrees))
        place = origin.to_geodetic(Point(north, east))
        readings = {
            "gps": GpsFix(time, *place, velocity.real, velocity.imag),
            "compass": CompassReading(time, math.radians(degrees)),
            "gyro": GyroReading(time, r),
        }
        devices = {name: SimpleNamespace(read=[each].copy) for name, each in readings.items()}
        drive = SimpleNamespace(feedback=[ThrusterState(time, tuple(thrust), (0.0, 0.0))].pop)
        estimator.step(time, 0.1, SimpleNamespace(thrusters=drive, **devices))
        if complaint(estimator.compass_error):
            return True
    return False


@pytest.mark.parametrize(("folder", "expected"), [("suspect", [True] * 8), ("sound", [False] * 13)])
def test_a_real_boats_logs(data_dir, folder, expected):
    logs = sorted((data_dir / "boat_logs" / folder).glob("*.csv"))
    assert [is_reported(each) for each in logs] == expected
    assert [bool(compass_warning(CATAMARAN, read_log(e, CATAMARAN))) for e in logs] == expected
