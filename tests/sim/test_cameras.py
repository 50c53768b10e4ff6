import numpy as np
import pytest

from benchmarks.sea import launch
from tests.perception.vision.rig import boat_with
from tests.sim.sites import buoy, site

CALM = {"waves": {"height": 0}}


def frames(boat="wamv", **fields):
    simulator = launch(boat, raw=True, **CALM | fields).simulator
    simulator.step()
    return {each.camera: each.pixels for each in simulator.devices.frames.read()}


def redness(picture):
    return picture[..., 2].astype(int) - picture[..., :2].max(axis=2)


def test_a_pixel_is_the_same_through_any_window():
    pixels = frames(**site("docking"), sun_deg=10)["bow"]
    whole = pixels[:, :]
    assert whole.shape == pixels.shape == (720, 1280, 3)
    for window in (np.s_[300:420, 500:777], np.s_[1::7, 3::5], np.s_[700:900, :4], np.s_[5:5, :]):
        assert (pixels[window] == whole[window]).all()


@pytest.mark.parametrize(("lens", "column", "row"), [("pinhole", 945, 455), ("fisheye", 989, 465)])
def test_a_ball_is_drawn_where_geometry_puts_it(lens, column, row):
    ball = buoy("b", "ball", "red", 10, 4)
    picture = frames(boat_with(lens=lens, height=1.47), objects=[ball])["bow"][400:, :]
    rows, columns = (redness(picture) > 50).nonzero()
    assert (columns.mean(), 400 + rows.mean()) == pytest.approx((column, row + 3), abs=5)


def test_against_the_sun_a_buoy_is_dull_and_the_water_glitters():
    ahead, astern = (
        frames(objects=[buoy("m", "marker", "red", 10, 3)], sun_deg=bearing, wind={"speed": 6})[
            "bow"
        ]
        for bearing in (0, 180)
    )
    assert redness(ahead[380:460, 850:890]).max() < 0.6 * redness(astern[380:460, 850:890]).max()
    sparkles = [(each[380:, 400:800].min(axis=2) > 200).sum() for each in (ahead, astern)]
    assert sparkles[0] > 200 > 10 * sparkles[1]


def test_under_raw_nothing_but_pixels_comes_from_a_camera_and_a_fault_stops_those():
    simulation = launch(raw=True, faults=["camera@0.5"], **site("scan_the_code"))
    devices, counts = simulation.simulator.devices, []
    ready_made = (devices.camera, devices.panels, devices.symbols, devices.lookout)
    for sensor in ready_made:
        sensor.switch(True)
    for _ in range(8):
        simulation.simulator.step()
        simulation.clock.advance(0.1)
        counts.append(len(devices.frames.read()))
    assert counts == [3] * 5 + [0] * 3
    assert not any(sensor.read() for sensor in ready_made)
