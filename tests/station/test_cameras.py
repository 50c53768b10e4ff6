import cv2
import numpy as np
import pytest
from playwright.sync_api import expect

from tests.perception.vision.rig import near, watch
from tests.sim.sites import buoy
from tests.station import browser

chromium = browser.chromium
ODD_BUOY = [buoy("odd", "marker", "orange", 8, 0)]


@pytest.fixture
def seeing(station):
    return station(simulation=watch(1.5, objects=ODD_BUOY, waves={"height": 0}), speed=3)


def test_a_frame_is_fetched_and_a_click_on_it_teaches_a_colour(seeing):
    assert [each["name"] for each in seeing.get("cameras")] == ["bow", "port", "starboard"]
    response = seeing.http.get("/api/frame", params={"camera": "Bow"})
    assert cv2.imdecode(np.frombuffer(response.content, np.uint8), 1).shape == (360, 640, 3)
    click = {"camera": "bow", "time": float(response.headers["X-Frame-Time"]), "color": "red"}
    seeing.until(lambda simulation: simulation.clock.now() > click["time"] + 1)
    assert "click on the buoy" in seeing.post("colors", 409, **click, x=0.3, y=0.9)["detail"]
    seeing.post("colors", 404, **click | {"time": -1}, x=0.5, y=0.61)
    seeing.post("colors", **click, x=0.5, y=0.61)
    seeing.until(lambda simulation: near(simulation, 8, 0).color == "red")
    assert [each["color"] for each in seeing.get("colors")["colors"]] == ["red"]
    seeing.post("colors/clear")
    assert seeing.get("colors") == {"format": 1, "colors": []}
    assert [each.split(",")[0] for each in seeing.said("operator")] == [
        "taught red",
        "cleared the colour table",
    ]


def test_at_object_level_there_are_no_frames(shore):
    assert shore.get("cameras") == []
    shore.get("frame?camera=bow", 404)
    assert "--sensors raw" in shore.get("colors", 409)["detail"]


def test_the_console_shows_the_frames_and_a_tap_teaches(seeing, chromium):
    console = browser.Visit(chromium.new_context())
    page = console.page
    page.goto(seeing.url)
    console.tab("Cameras")
    bow = page.get_by_alt_text("What the bow camera sees")
    expect(bow).to_have_js_property("naturalWidth", 640)
    console.press("Freeze")
    page.get_by_label("The colour that a tap on a buoy teaches").select_option("red")
    box = bow.bounding_box()
    bow.click(position={"x": 0.5 * box["width"], "y": 0.61 * box["height"]})
    expect(page.locator("#toast")).to_contain_text("now reads as red")
    assert '"color":"red"' in console.downloaded("Save colours").path().read_text()
    page.context.close()
    assert not console.complaints
