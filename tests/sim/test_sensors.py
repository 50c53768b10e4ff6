import math
import random

import numpy as np
import pytest

from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.navigation import SimNavigation
from pilothouse.sim.sensors.objects import SimObjectSensors
from pilothouse.world.beliefs import Motion
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Pose
from pilothouse.world.sensors import Sensors
from tests.sim.courses import ORIGIN, course, thing

NORTHWARD = Pose(0.0, 0.0, 0.0)
FLAWLESS = {"miss_rate": 0, "wrong_rate": 0, "false_rate": 0}
EXACT_GPS = {"noise": 1e-6, "drift": 0, "velocity_noise": 1e-6, "outlier_rate": 0}


def look(objects, poses, lidar=None, camera=None, **others):
    """Each step's detections, and each frame's colour readings."""
    camera = {"name": "bow", "miss_rate": 0, "wrong_rate": 0} | (camera or {})
    fitted = Sensors(lidar=FLAWLESS | (lidar or {}), cameras=[camera], **others)
    sensors = SimObjectSensors(fitted, Scene(course(objects=objects).objects), random.Random(0))
    scans, frames = [], []
    for step, pose in enumerate(poses):
        sensors.step(step / 10, 0.1, pose, frozenset())
        scans += [scan.detections for scan in sensors.lidar.read()]
        frames += [frame.readings for frame in sensors.camera.read()]
    return scans, frames


def navigate(motions, seed=0, **fitted):
    sensors = SimNavigation(Sensors(**fitted), Origin(**ORIGIN), random.Random(seed))
    readings = []
    for step, motion in enumerate(motions):
        sensors.step(step / 10, 0.1, motion, frozenset())
        (fix,), (compass,), (gyro,) = (
            sensors.gps.read(),
            sensors.compass.read(),
            sensors.gyro.read(),
        )
        place = Origin(**ORIGIN).to_local(fix.lat, fix.lon)
        readings.append((*place, *fix[3:5], compass.heading, gyro.yaw_rate))
    return np.array(readings)


@pytest.mark.parametrize(
    ("kind", "north", "seen"),
    [("marker", -39.9, 1), ("marker", 40.1, 0), ("ball", 29.9, 1), ("ball", 30.1, 0)],
)
def test_the_horizon_is_nearer_for_low_buoys(kind, north, seen):
    assert len(look([thing("a", north, 0, kind)], [NORTHWARD])[0][0]) == seen


def test_a_sunken_buoy_shows_on_no_sensor():
    assert look([thing("a", 9, 0, color="red", missing=True)], [NORTHWARD]) == ([()], [()])


def test_detections_are_in_body_axes_with_noise_that_grows_with_range():
    scans, _ = look([thing("a", 0, 30)], [Pose(0.0, 0.0, math.pi)] * 500)
    places = np.array([scan[0][:2] for scan in scans])
    assert places.mean(axis=0) == pytest.approx((0, -30), abs=0.03)
    assert places.std(axis=0) == pytest.approx([0.05 + 0.005 * 30] * 2, rel=0.1)


def test_the_class_comes_after_a_delay_each_time_an_object_comes_into_view():
    visit = [NORTHWARD] * 25
    scans, _ = look(
        [thing("a", 9, 0)], [*visit, Pose(-99.0, 0.0, 0.0), *visit], {"class_delay": 1.95}
    )
    assert [seen.kind for scan in scans for seen in scan] == (["unknown"] * 20 + ["marker"] * 5) * 2


def test_the_order_of_detections_does_not_tell_objects_apart():
    scans, _ = look([thing("a", 9, 0), thing("b", -9, 0)], [NORTHWARD] * 200)
    assert np.mean([scan[0].forward > 0 for scan in scans]) == pytest.approx(0.5, abs=0.12)


@pytest.mark.parametrize(
    ("bearing_deg", "distance", "colors"),
    [(90, 29, ["red"]), (90, 31, []), (51, 10, ["red"]), (49, 10, []), (-90, 10, [])],
)
def test_colour_is_read_only_in_a_cameras_view(bearing_deg, distance, colors):
    place = NORTHWARD.point.moved(math.radians(bearing_deg), distance)
    scans, frames = look([thing("a", *place, color="red")], [NORTHWARD], camera={"bearing_deg": 90})
    assert len(scans[0]) == 1
    assert [reading.color for reading in frames[0]] == colors


def test_the_stated_rates_of_error_hold_at_half_range():
    rates = {"miss_rate": 0.1, "wrong_rate": 0.1}
    buoy = [thing("a", 20, 0, color="red")]
    scans, frames = look(buoy, [NORTHWARD] * 10_000, rates, rates | {"range": 40})
    for views, field, truth in ((scans, "kind", "marker"), (frames, "color", "red")):
        assert np.mean([not view for view in views]) == pytest.approx(0.1, abs=0.015)
        wrong = [getattr(view[0], field) != truth for view in views[20:] if view]
        assert np.mean(wrong) == pytest.approx(0.1, abs=0.03)


def test_spray_gives_false_returns_on_empty_water():
    scans, _ = look([], [NORTHWARD] * 2000, {"false_rate": 0.2})
    assert np.mean([len(scan) for scan in scans]) == pytest.approx(0.2, abs=0.03)


def test_a_fix_is_late_and_is_of_the_antenna():
    eastward = [Motion(0, 0.2 * step, math.pi / 2, 2) for step in range(11)]
    gps = EXACT_GPS | {"forward": -1, "right": 0.5, "delay": 0.3}
    assert navigate(eastward, gps=gps)[-1, :4] == pytest.approx((-0.5, 0.4, 0, 2), abs=1e-4)


def test_the_antenna_swings_when_the_boat_turns():
    readings = navigate([Motion(yaw_rate=0.5)], gps=EXACT_GPS | {"forward": -2})
    assert readings[0, 2:4] == pytest.approx((0, -1), abs=1e-4)


def test_some_fixes_are_metres_out():
    misses = np.hypot(*navigate([Motion()] * 2000, gps={"outlier_rate": 0.05})[:, :2].T)
    assert np.mean(misses > 2) == pytest.approx(0.05, abs=0.015)


def test_compass_and_gyro_each_keep_one_bias_for_a_run():
    fitted = {"compass": {"bias_deg": 5, "noise_deg": 0.5}, "gyro": {"bias": 0.1, "noise": 0.01}}
    runs = np.array([navigate([Motion()] * 20, seed, **fitted)[:, 4:] for seed in range(100)])
    assert runs.mean(axis=1).std(axis=0) == pytest.approx((math.radians(5), 0.1), rel=0.2)
    assert runs.std(axis=1).mean(axis=0) == pytest.approx((math.radians(0.5), 0.01), rel=0.1)
