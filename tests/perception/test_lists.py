"""Other sources' objects join the same map."""

import math

import pytest

from benchmarks.sea import carry_out, launch, sail
from pilothouse.perception.mapper import Mapper
from pilothouse.world.beliefs import Motion
from pilothouse.world.boat_file import load_boat
from pilothouse.world.geometry import Point
from pilothouse.world.messages import Detection, Listed, ObjectList, ObjectScan
from pilothouse.world.orders import Progress, Waypoint
from pilothouse.world.scanners import Radar
from tests.sim.courses import thing

HERE = Motion()


@pytest.fixture
def mapper():
    return Mapper(load_boat().sensors)


def tell(mapper, time, *listed, source="ais", frame="map", lifetime=5.0, motion=HERE):
    mapper.take_list(ObjectList(time, source, frame, listed, lifetime), time, motion)
    return list(mapper.objects.values())


def see(mapper, *detections, steps=range(20)):
    for step in steps:
        mapper.take_scan(ObjectScan(step / 10, detections), HERE, navigating_by_it=False)
    return list(mapper.objects.values())


def test_doubtful_reports_add_up_before_they_are_believed(mapper):
    blip, facing_east = Listed((60, 0), 1.0, 0.4), Motion(heading=math.pi / 2)
    maps = [tell(mapper, time, blip, frame="boat", motion=facing_east) for time in range(6)]
    assert [len(each) for each in maps] == [0, 0, 0, 0, 1, 1]
    assert maps[-1][0].point == pytest.approx((0, 60))
    assert 0.9 < maps[-2][0].confidence < maps[-1][0].confidence < 1


def test_a_named_ship_is_followed_far_off_between_reports_and_then_lapses(mapper):
    ship = Listed((500, 0), 5.0, 1.0, 20.0, "vessel", velocity=(0, 4), name="366999712")
    (first,) = tell(mapper, 0, ship, lifetime=60)
    assert (first.kind, first.radius) == ("vessel", 20)
    (carried,) = see(mapper, steps=range(300))
    assert carried.point == pytest.approx((500, 120), abs=1)
    # It has turned, and is far from where it was expected.
    (turned,) = tell(mapper, 30, ship._replace(place=(600, 40), velocity=(4, 0)), lifetime=60)
    assert (turned.id, turned.velocity_north) == (first.id, 4)
    assert math.dist(turned.point, (600, 40)) < 15
    assert mapper.lasting() == []
    mapper.carry_on(91, HERE.point)
    assert mapper.objects == {}


def test_a_coarse_report_adds_its_colour_but_hardly_moves_what_the_lidar_sees(mapper):
    (seen,) = see(mapper, Detection(20, 0, 0.3, "marker"))
    (fused,) = tell(mapper, 2, Listed((21, 0), 1.0, 0.9, 2.0, color="red"), source="camera")
    assert (fused.id, fused.kind, fused.color, fused.radius) == (seen.id, "marker", "red", 0.3)
    assert math.dist(fused.point, (20, 0)) < 0.05


def test_a_vessel_does_not_claim_the_buoy_beside_it(mapper):
    see(mapper, Detection(20, 0, 0.3, "marker"))
    found = tell(mapper, 2, Listed((24, 0), 10.0, 1.0, kind="vessel"))
    assert [each.kind for each in found] == ["marker", "vessel"]


def test_what_the_lidar_takes_over_outlives_the_source(mapper):
    (told,) = tell(mapper, 0, Listed((20.5, 0), 0.5, 0.95), lifetime=1)
    (seen,) = see(mapper, Detection(20, 0, 0.2, "ball"), steps=range(50))
    assert (seen.id, seen.kind, seen.radius) == (told.id, "ball", pytest.approx(0.2))


def test_garbled_entries_are_skipped(mapper):
    good = Listed((9, 9), 1.0, 1.0)
    changes = ({"place": (math.nan, 0)}, {"noise": 0}, {"confidence": 7}, {"radius": math.inf})
    assert len(tell(mapper, 0, good, *(good._replace(**each) for each in changes))) == 1


def test_a_radar_maps_beyond_the_lidar_with_no_twins_and_no_clutter():
    boat = load_boat()
    boat = boat.model_copy(update={"sensors": boat.sensors.model_copy(update={"radar": Radar()})})
    simulation = launch(boat, objects=[thing("near", 20, 9), thing("far", 80, 0)])
    sail(simulation, 10)
    near, far = simulation.vehicle.model.now.find()
    assert (near.kind, far.kind) == ("marker", "unknown")
    assert math.dist(far.point, (80, 0)) < 2
    assert carry_out(simulation, Waypoint(Point(100, 0))).progress is Progress.ARRIVED
    assert [(each.id, each.kind) for each in simulation.vehicle.model.now.find()] == [
        (far.id, "marker"),
        (near.id, "marker"),
    ]


def test_a_buoy_beside_a_ship_does_not_take_its_place_or_its_size(mapper):
    tell(mapper, 0, Listed((30, 0), 5.0, 1.0, 20.0, "vessel"))
    ship, buoy = see(mapper, Detection(8, 0, 0.3, "marker"))
    assert (ship.point, ship.radius, buoy.kind) == ((30, 0), 20, "marker")


def test_a_name_leaves_the_buoy_that_was_mistaken_for_it(mapper):
    boat = Listed((22, 0), 2.0, 1.0, name="tender")
    tell(mapper, 0, boat)
    (buoy,) = see(mapper, Detection(20, 0, 0.3, "marker"))
    kept, moved = tell(mapper, 2, boat._replace(place=(60, 0)))
    assert (kept.point, moved.point) == (buoy.point, (60, 0))


def test_a_flood_of_reports_is_cut_short(mapper):
    for row in range(4):
        found = tell(mapper, 0, *(Listed((row * 50, 10 * east), 0.5, 1.0) for east in range(400)))
    assert len(found) == 1000
