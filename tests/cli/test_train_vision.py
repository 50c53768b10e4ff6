"""A tiny real training, with TensorFlow."""

import cv2
import numpy as np
import pytest
import yaml

from pilothouse.world.boat_file import find_boat


def ball(color, draws, size=(40, 40), middle=(20, 20)):
    picture = np.full((*size, 3), (90, 70, 40), dtype=np.uint8)
    cv2.circle(picture, middle, int(draws.integers(12, 18)), color, cv2.FILLED)
    return (picture + draws.normal(0, 5, picture.shape)).clip(0, 255).astype(np.uint8)


def save(path, picture):
    path.parent.mkdir(parents=True, exist_ok=True)
    cv2.imwrite(str(path), picture)


def test_retraining_teaches_a_teams_odd_buoy_and_keeps_the_rest(pilothouse, tmp_path):
    draws, lilac, red = np.random.default_rng(0), (210, 110, 175), (30, 30, 220)
    for clip, count in (("monday", 20), ("tuesday", 6)):
        for index in range(count):
            save(tmp_path / "ours" / clip / "Green Buoy" / f"{index}.png", ball(lilac, draws))
    save(tmp_path / "lilac.png", ball(lilac, draws))
    save(tmp_path / "red.png", ball(red, draws))
    assert pilothouse("perceive", "color", "lilac.png", "--json")[0]["label"] != "green"

    cards = pilothouse("train", "vision", "ours", "--steps", 100, "-o", "nets", "--json")
    assert list(cards) == ["color"]
    tried = cards["color"]["tried_on"]
    assert tried["photographs of tuesday"]["confusion"] == {"green": {"green": 6}}
    assert tried["rendered frames"]["right"] > 0.85
    named = pilothouse("perceive", "color", "lilac.png", "red.png", "--networks", "nets", "--json")
    assert [each["label"] for each in named] == ["green", "red"]

    boat = yaml.safe_load(find_boat("wamv").read_text())
    boat["sensors"]["vision"] = {"networks": "nets"}
    (tmp_path / "boat.yaml").write_text(yaml.safe_dump(boat))
    (tmp_path / "nets" / "color.tflite").write_bytes(b"not a network")
    pilothouse("run", "--boat", "boat.yaml", "--sensors", "raw", status=2)
    assert "color.tflite: is not a color network" in pilothouse.stderr


def test_every_network_trains_from_nothing_on_yolo_labels(pilothouse, tmp_path):
    draws = np.random.default_rng(0)
    for index in range(5):
        save(
            tmp_path / "set" / "images" / f"{index}.png",
            ball((30, 30, 220), draws, (180, 320), (160, 90)),
        )
        (tmp_path / "set" / "labels").mkdir(exist_ok=True)
        (tmp_path / "set" / "labels" / f"{index}.txt").write_text("0 0.5 0.5 0.1 0.18")
    (tmp_path / "set" / "data.yaml").write_text("names: [red-buoy]")
    names = "color,symbol,panel,afloat"
    said = pilothouse(
        "train", "vision", "set", "--fresh", "--network", names, "--steps", 3, "-o", "nets"
    )
    assert "afloat, tried on photographs of the end of set: 1 examples" in said
    assert "truly" in said
    assert len(list((tmp_path / "nets").iterdir())) == 12
    for command in ("color", "symbol", "panel", "buoys"):
        assert (
            len(pilothouse("perceive", command, "set/images", "--networks", "nets", "--json")) == 5
        )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["empty"], "holds no labelled photographs"), (["--network", "colr"], "did you mean 'color'")],
)
def test_bad_input_is_refused(pilothouse, tmp_path, arguments, cause):
    (tmp_path / "empty").mkdir()
    pilothouse("train", "vision", *arguments, "-o", "nets", status=2)
    assert cause in pilothouse.stderr
