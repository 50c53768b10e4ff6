import math
import random

import pytest

from pilothouse.perception.mapper import Mapper
from pilothouse.perception.votes import Votes
from pilothouse.sim.scene import Scene
from pilothouse.sim.sensors.objects import SimObjectSensors
from pilothouse.world.beliefs import Motion
from pilothouse.world.boat_file import load_boat
from pilothouse.world.messages import Detection, ObjectScan
from tests.sim.courses import course, thing


class Survey:
    """The WAM-V's own noisy sensors, from a pose that is known exactly."""

    def __init__(self, *objects, seed=0):
        self.fitted = load_boat().sensors
        self.mapper = Mapper(self.fitted)
        self.chance = random.Random(seed)
        self.steps, self.north = 0, 0.0
        self.lay(*objects)

    def lay(self, *objects):
        self.scene = Scene(course(objects=objects).objects)
        self.sensors = SimObjectSensors(self.fitted, self.scene, self.chance)
        return self

    def sail(self, seconds, speed=0.0):
        for _ in range(round(seconds * 10)):
            self.steps += 1
            self.north += speed / 10
            time, motion = self.steps / 10, Motion(self.north)
            self.scene.move_to(time)
            self.sensors.step(time, 0.1, motion.pose, frozenset())
            for frame in self.sensors.camera.read():
                self.mapper.take_colors(frame, motion)
            for scan in self.sensors.lidar.read():
                self.mapper.take_scan(scan, motion, navigating_by_it=False)
        return sorted(self.mapper.objects.values(), key=lambda found: found.east)


@pytest.mark.parametrize("seed", range(5))
def test_maps_each_buoy_once_and_knows_it_on_the_way_back(seed):
    survey = Survey(
        thing("a", 50, -5, color="red"),
        thing("b", 50, 5, color="green"),
        thing("c", 50, 7, "ball", color="black", radius=0.5),
        seed=seed,
    )
    out = survey.sail(60, speed=2)
    labels = [("marker", "red"), ("marker", "green"), ("ball", "black")]
    assert [(found.kind, found.color) for found in out] == labels
    assert all(found.last_seen < 50 and not found.moving for found in out)
    back = survey.sail(35, speed=-2)
    assert [found.id for found in back] == [found.id for found in out]
    assert all(math.dist(f.point, (50, e)) < 0.2 for f, e in zip(back, (-5, 5, 7), strict=True))
    assert back[2].radius == pytest.approx(0.5, abs=0.03)


def test_colour_is_unknown_until_a_camera_has_seen_it():
    (astern,) = Survey(thing("a", -15, 0, color="red")).sail(10)
    assert (astern.kind, astern.color, astern.color_confidence) == ("marker", "unknown", 0)


def test_a_buoy_swinging_on_its_mooring_is_one_still_object():
    survey = Survey(thing("a", 15, 0, drift=1))
    seen = {(found.id, found.moving) for _ in range(60) for found in survey.sail(2)}
    assert seen == {(1, False)}


@pytest.mark.parametrize("speed", [0.5, 3])
def test_follows_a_moving_object_and_leaves_no_trail(speed):
    survey = Survey(thing("a", 15, -15, "vessel", path=[(15, 400)], speed=speed))
    (early,), (later,) = survey.sail(1), survey.sail(7)
    assert later.id == early.id
    assert (later.velocity_north, later.velocity_east) == pytest.approx((0, speed), abs=0.2)
    assert later.point == pytest.approx((15, -15 + 8 * speed), abs=0.3)
    assert survey.sail(60 / speed) == []


def test_spray_is_glimpsed_but_never_mapped():
    survey = Survey()
    lidar = survey.fitted.lidar.model_copy(update={"false_rate": 0.5})
    survey.fitted = survey.fitted.model_copy(update={"lidar": lidar})
    survey.lay()
    glimpses = [len(survey.mapper.glimpses) for _ in range(600) if survey.sail(0.1) == []]
    assert (len(glimpses), max(glimpses)) == (600, 2)


def test_forgets_what_has_gone_only_where_it_would_be_sure_to_see_it():
    survey = Survey(thing("near", 15, 0), thing("far", 35, 5))
    far = max(survey.sail(13), key=lambda found: found.north)
    assert [found.id for found in survey.lay().sail(5)] == [far.id]
    assert survey.sail(10, speed=2) == []
    assert survey.lay(thing("new", 35, 5)).sail(2)[0].id == 3


def test_a_restored_map_keeps_its_ids_and_labels():
    survey = Survey(thing("a", 15, 0, color="red"))
    (before,) = survey.sail(5)
    survey.mapper = Mapper(survey.fitted)
    survey.mapper.restore([before], 7)
    old, new = survey.lay(thing("a", 15, 0), thing("b", 15, 9)).sail(1)
    assert (old.id, old.color, new.id) == (before.id, "red", 7)


def test_detections_that_are_not_numbers_are_dropped():
    mapper = Mapper(load_boat().sensors)
    garbled = (Detection(math.nan, 0.0, 0.3, "ball"), Detection(9.0, 0.0, math.nan, "ball"))
    for step in range(4):
        seen = garbled if step == 3 else (Detection(9.0, 0.0, 0.3, "ball"),)
        mapper.take_scan(ObjectScan(step / 10, seen), Motion(), navigating_by_it=False)
    assert [(found.point, found.radius) for found in mapper.objects.values()] == [((9, 0), 0.3)]
    assert mapper.glimpses == ()


def voted(*spells):
    votes = Votes()
    for label, count in spells:
        for _ in range(count):
            votes.add(label, 1.0)
    return votes.label


@pytest.mark.parametrize(
    ("spells", "label"),
    [
        pytest.param([("red", 2)], "unknown", id="too few"),
        pytest.param([("red", 3)], "red", id="enough"),
        pytest.param([("red", 1), ("green", 1)] * 20, "unknown", id="split"),
        pytest.param([("red", 20), ("green", 8)], "red", id="a spell of errors"),
        pytest.param([("red", 500), ("green", 60)], "green", id="a lasting change"),
        pytest.param([("red", 5), ("unknown", 99)], "red", id="unknown is no vote"),
    ],
)
def test_votes(spells, label):
    assert voted(*spells) == label


def test_a_long_look_from_afar_through_sparse_beams_does_not_undo_a_near_one():
    def kind_after(*looks):
        mapper, steps = Mapper(load_boat().sensors), iter(range(10_000))
        for distance, kind in looks:
            for _ in range(300):
                scan = ObjectScan(
                    next(steps) / 10, (Detection(distance, 0, 0.2, kind),), patience=5
                )
                mapper.take_scan(scan, Motion(-distance), navigating_by_it=False)
        return [found.kind for found in mapper.objects.values()]

    assert kind_after((8, "marker"), (32, "totem")) == ["marker"]
    assert kind_after((32, "totem"), (8, "marker")) == ["marker"]
