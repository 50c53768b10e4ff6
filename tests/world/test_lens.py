import cv2
import numpy as np
import pytest
import yaml

from pilothouse.world.boat_file import find_boat, load_boat
from pilothouse.world.cameras import Camera
from pilothouse.world.errors import InputError
from pilothouse.world.lens import lens_of

INTRINSICS = {"fx": 700.0, "fy": 710.0, "cx": 650.0, "cy": 352.0}
MATRIX = np.array([[700.0, 0, 650], [0, 710, 352], [0, 0, 1]])
DIRECTIONS = np.c_[np.ones(50), np.random.default_rng(0).uniform(-1, 1, (50, 2)) * (0.8, 0.45)]


@pytest.mark.parametrize(
    ("kind", "distortion", "oracle"),
    [
        ("pinhole", (-0.25, 0.08, 0.002, -0.001, -0.01), cv2.projectPoints),
        ("fisheye", (0.05, -0.02, 0.004, -0.001), cv2.fisheye.projectPoints),
    ],
)
def test_it_projects_as_opencv_does_and_back(kind, distortion, oracle):
    lens = lens_of(Camera(name="c", lens=kind, calibration=INTRINSICS | {"distortion": distortion}))
    points = np.ascontiguousarray(DIRECTIONS[:, None, [1, 2, 0]])
    expected = oracle(points, np.zeros((3, 1)), np.zeros((3, 1)), MATRIX, np.array(distortion))[0]
    pixels = lens.project(DIRECTIONS)
    assert pixels == pytest.approx(expected.reshape(-1, 2), abs=1e-6)
    units = DIRECTIONS / np.linalg.norm(DIRECTIONS, axis=1, keepdims=True)
    assert lens.rays(pixels) == pytest.approx(units, abs=1e-4)


def test_what_is_far_out_of_view_does_not_fold_back_into_the_frame():
    lens = lens_of(Camera(name="c", calibration=INTRINSICS | {"distortion": (-0.1,)}))
    assert np.isnan(lens.project(np.array([[1.0, 3.1, 0], [-1.0, 0.1, 0]]))).all()


def test_a_wide_lens_is_a_fisheye_that_sees_abaft_the_beam():
    lens = lens_of(Camera(name="c", fov_deg=220))
    assert lens.project(np.array([[-0.1, 1.0, 0]]))[0] == pytest.approx((1196.3, 359.5), abs=0.1)


def test_a_frame_that_the_driver_has_scaled_keeps_its_field_of_view():
    camera = Camera(name="c", calibration=INTRINSICS)
    full, half = (lens_of(camera, shape).project(DIRECTIONS) for shape in (None, (360, 640, 3)))
    assert 2 * (half + 0.5) == pytest.approx(full + 0.5)


@pytest.mark.parametrize(
    ("sensors", "cause"),
    [
        ({"cameras": [{"name": "c", "lens": "pinhole", "fov_deg": 200}]}, "lens: fisheye"),
        ({"cameras": [{"name": "c", "calibration": INTRINSICS | {"cx": 1900}}]}, "'resolution'"),
        ({"cameras": [{"name": "Turret"}]}, "a payload's camera"),
        ({"cameras": [{"name": "c", "forward": 120}]}, "far outside the hull"),
        ({"vision": {"networks": "lost"}}, "no such folder of networks"),
        ({"vision": {"color_table": "lost.yaml"}}, "no such colour table"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, sensors, cause):
    path = tmp_path / "boat.yaml"
    path.write_text(
        yaml.safe_dump(yaml.safe_load(find_boat("wamv").read_text()) | {"sensors": sensors})
    )
    with pytest.raises(InputError, match=rf"boat.yaml:\d+: .*{cause}"):
        load_boat(str(path))
