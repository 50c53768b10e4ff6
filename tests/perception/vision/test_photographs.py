"""The shipped networks, on real clips that they were not trained on."""

import numpy as np
import pytest
import yaml

from benchmarks.vision_accuracy import CAMERAS, buoy_crops, by_threshold, first, labelled, shares
from pilothouse.perception.vision import stills
from pilothouse.perception.vision.buoys import BuoyColors
from pilothouse.perception.vision.color_table import ColorTable
from pilothouse.perception.vision.networks import DESIGNS, SHIPPED_NETWORKS, Networks


@pytest.fixture(scope="module")
def colors():
    return BuoyColors(Networks(), ColorTable())


@pytest.fixture(scope="module")
def crops(data_dir):
    return buoy_crops(data_dir / "photos", ["feb6_2"])


def test_they_are_small_and_were_not_trained_on_these_clips():
    assert sum(each.stat().st_size for each in SHIPPED_NETWORKS.iterdir()) < 5_000_000
    for name in DESIGNS:
        card = yaml.safe_load((SHIPPED_NETWORKS / f"{name}.yaml").read_text())
        assert "feb6" in card["training"]["clips"]
        assert not {"feb6_2", "feb8"} & set(card["training"]["clips"])


def test_buoy_colours(colors, crops):
    marks = shares(
        [truth for _, truth in crops], [first(stills.color(colors, c)) for c, _ in crops]
    )
    assert marks["right"] >= 0.9
    assert marks["confidently wrong"] <= 0.03


@pytest.mark.parametrize("camera", CAMERAS)
def test_it_beats_a_threshold_through_any_camera(colors, crops, camera):
    seen = [np.clip(CAMERAS[camera](crop), 0, 255).astype(np.uint8) for crop, _ in crops]
    truths = [truth for _, truth in crops]
    ours = shares(truths, [first(stills.color(colors, each)) for each in seen])
    assert (
        ours["right"] > shares(truths, [(by_threshold(each), 1) for each in seen])["right"] + 0.05
    )


def test_placards_in_whole_frames(colors, data_dir):
    truths, answers = [], []
    for picture, boxes in list(labelled(data_dir / "photos", ["feb8"], "symbol"))[::3]:
        found = stills.symbol(colors, picture)
        for box, (shape, color) in boxes:
            if shape != "other" and box.width >= 20:
                truths.append(f"{color} {shape}")
                answers.append(first([each for each in found if each.box.share_under(box) > 0.5]))
    marks = shares(truths, answers)
    assert len(truths) > 30
    assert marks["right"] > 0.85
    assert marks["wrong"] < 0.03
