import cv2
import numpy as np
import pytest

from pilothouse.perception.vision.boxes import Box, crop, window
from pilothouse.perception.vision.extremal import extremal_regions
from pilothouse.perception.vision.regions import standing_out
from pilothouse.perception.vision.viewpoint import Viewpoint
from pilothouse.world.cameras import Camera
from pilothouse.world.geometry import Point
from pilothouse.world.raw_messages import Frame


@pytest.mark.parametrize("seed", range(4))
def test_the_regions_are_opencvs_connected_components_at_every_threshold(seed):
    noise = cv2.GaussianBlur(np.random.default_rng(seed).random((50, 70)), (0, 0), 1.5)
    channel, expected = cv2.normalize(noise, None, 0, 255, cv2.NORM_MINMAX, cv2.CV_8U), set()
    for least in range(244, 0, -12):
        stats = cv2.connectedComponentsWithStats((channel >= least).view(np.uint8), connectivity=4)[
            2
        ]
        for left, top, across, down, area in stats[1:].tolist():
            compact = 0.28 * across * down < area and across * down < 0.85 * channel.size
            if compact and 4 <= max(across, down) < 6 * min(across, down):
                expected.add((left, top, left + across, top + down))
    assert len(expected) > 20
    assert set(map(tuple, extremal_regions(channel, 4).tolist())) == expected


@pytest.mark.parametrize(("ground", "patch"), [(20, 230), (4, 24), (215, 245)])
def test_a_patch_stands_out_at_any_exposure(ground, patch):
    channel = np.random.default_rng(0).normal(ground, 1.5, (80, 120)).clip(0).astype(np.uint8)
    channel[20:45, 70:90] = patch
    assert standing_out(channel, 6, 5)[0] == Box(70, 20, 90, 45)


def test_a_crop_that_leaves_the_frame_repeats_its_edge():
    picture = np.zeros((20, 20, 3), dtype=np.uint8)
    picture[:, -1] = 200
    assert crop(picture, Box(16, 0, 24, 8), 8)[0, :, 0].tolist() == [0] * 3 + [200] * 5
    assert (crop(picture, Box(90, -40, 400, -30), 8) == 200).all()


def test_a_windows_boxes_go_back_to_the_frame():
    picture = np.zeros((100, 100, 3), dtype=np.uint8)
    picture[40:70, 31:61] = 255
    part = window(picture, Box(10, 10, 90, 90), 3)
    (box,) = standing_out(part.picture[..., 0].copy(), 4, 3)
    assert part.in_frame(box) == pytest.approx((31, 40, 61, 70), abs=1)


def test_the_box_of_a_thing_too_near_to_fit_covers_the_frame():
    camera = Camera(name="turret", fov_deg=60, resolution=(640, 480), height=1.6)
    frame = Frame(0.0, "turret", np.zeros((480, 640, 3), dtype=np.uint8), tilt=0.4)
    view = Viewpoint(camera, frame, np.zeros(6))
    box = view.box_of(Point(3.2, 0), 1.4, 0.3, 3.5)
    assert box.top < 200
    assert box.bottom > 480
    assert view.box_of(Point(3, 9), 0.3, 0, 1) is view.box_of(Point(-5, 0), 0.3, 0, 1) is None
