import cv2
import numpy as np
import pytest

from pilothouse.perception.vision.color_table import ColorTable, load_table
from pilothouse.world.errors import InputError
from tests.perception.vision.rig import near, seen, watch
from tests.sim.sites import buoy

WATER, LILAC = (90, 70, 40), np.array([200, 120, 170])


def scene(color, size=(60, 60), water=WATER):
    picture = np.full((*size, 3), water, dtype=np.uint8)
    cv2.circle(picture, (30, 30), 20, np.clip(color, 0, 255).tolist(), cv2.FILLED)
    return (
        (picture + np.random.default_rng(0).normal(0, 4, picture.shape))
        .clip(0, 255)
        .astype(np.uint8)
    )


def taught():
    table = ColorTable()
    table.seed(scene(LILAC, (300, 400)), 28, 33, "green")
    return table


def test_one_click_covers_the_buoy_in_other_light_and_nothing_else():
    table = taught()
    assert [table.name(scene(LILAC * light)).label for light in (0.7, 1, 1.2)] == ["green"] * 3
    assert table.name(scene((30, 30, 220))) is None
    assert table.name(scene(LILAC, water=LILAC)) is None


def test_it_follows_a_slow_change_of_light_that_it_could_not_jump():
    dusk, table = LILAC * (0.42, 0.48, 0.56), taught()
    assert table.name(scene(dusk)) is None
    for share in np.linspace(0, 1, 30):
        answer = table.name(scene(LILAC + share * (dusk - LILAC)))
    assert answer.label == "green"


def test_it_cannot_be_led_to_another_colour_altogether():
    red, table = np.array([30, 30, 220]), taught()
    answers = [table.name(scene(LILAC + share * (red - LILAC))) for share in np.linspace(0, 1, 100)]
    assert answers[10]
    assert not any(answers[50:])


def test_what_it_has_learnt_is_saved(tmp_path):
    table = taught()
    for light in np.linspace(1, 0.45, 20):
        table.name(scene(LILAC * light))
    (tmp_path / "colors.yaml").write_text(table.to_yaml())
    assert load_table(tmp_path / "colors.yaml").name(scene(LILAC * 0.45)).label == "green"


@pytest.mark.parametrize(("x", "cause"), [(200, "fills much of the picture"), (400, "is outside")])
def test_a_click_that_misses_is_refused(x, cause):
    with pytest.raises(InputError, match=cause):
        ColorTable().seed(scene(LILAC, (300, 400)), x, 100, "red")


def test_a_click_renames_a_buoy_on_the_map_and_survives_a_restart():
    course = {
        "objects": [buoy("odd", "marker", "orange", 10, 0), buoy("b", "marker", "green", 10, 4)]
    }
    simulation = watch(2.5, **course)
    frame, found = seen(simulation)
    x, y = min(found, key=lambda each: each.box.left).box.middle
    simulation.vehicle.perception.vision.table.seed(frame.pixels, x, y, "red")
    for _ in range(100):
        simulation.step()
    assert [near(simulation, 10, east).color for east in (0, 4)] == ["red", "green"]
    restarted = watch(0, **course).vehicle.perception
    restarted.restore(simulation.vehicle.perception.save())
    assert restarted.vision.table.colors == ["red"]
