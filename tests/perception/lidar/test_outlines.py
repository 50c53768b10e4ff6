import math

import pytest
import shapely

from benchmarks.sea import launch, sail
from pilothouse.perception.bays import BayMapper
from pilothouse.world.geometry import Point, Pose, wrap
from tests.perception.lidar.scenes import Passage, box, dock
from tests.sim.courses import thing
from tests.sim.sites import TWO_BAYS


def mapped(passage):
    return shapely.union_all([shapely.Polygon(each.outline) for each in passage.structures])


@pytest.mark.parametrize(("heading_deg", "wind"), [(0, 0), (25, 7), (-40, 4)])
def test_bays_are_found_in_raw_returns_and_no_part_of_the_dock_stays_an_object(heading_deg, wind):
    passage = Passage(dock(TWO_BAYS, 50, 0, heading_deg), wind={"speed": wind})
    assert passage.sail(20, surge=2) == []
    frame = Pose(50, 0, math.radians(heading_deg))
    bays = sorted(passage.mapping.bays.bays, key=lambda bay: frame.to_body(bay.head)[1])
    assert [frame.to_body(bay.head) for bay in bays] == [
        pytest.approx((6, right), abs=0.3) for right in (-3.25, 3.25)
    ]
    assert all(abs(wrap(bay.mouth.heading - frame.heading)) < 0.05 for bay in bays)
    assert sum(len(each.outline) for each in passage.structures) < 80


def test_a_pier_longer_than_the_horizon_is_one_structure_with_one_id():
    pier = box(160, 3)
    passage = Passage(dock(pier, 0, 8), wind={"speed": 3})
    passage.sail(5, surge=4)
    first = max(passage.structures, key=lambda each: shapely.Polygon(each.outline).area)
    passage.sail(50, surge=4)
    passage.sail(30, surge=-4)
    (whole,) = passage.structures
    truth = shapely.Polygon([(north, east + 8) for north, east in pier])
    assert whole.id == first.id
    assert mapped(passage).hausdorff_distance(truth) < 0.7


def test_a_boat_that_lies_still_in_a_calm_forgets_nothing():
    passage = Passage(dock(box(6, 12), 30, -6), waves={"height": 0})
    passage.sail(10, surge=2)
    before = mapped(passage).area
    passage.sail(40)
    assert mapped(passage).area > 0.95 * before > 60


def test_a_structure_that_has_gone_is_worn_away():
    passage = Passage(dock(box(6, 6), 20, 8))
    passage.sail(3, surge=2)
    assert mapped(passage).area > 10
    passage.lay().sail(15, surge=2)
    assert passage.structures == ()


def test_a_buoy_near_a_dock_stays_an_object():
    passage = Passage(dock(box(4, 12), 25, -6), thing("m", 23, 0), wind={"speed": 4})
    assert [each.kind for each in passage.sail(7, surge=2)] == ["marker"]


@pytest.mark.parametrize("radius", [12, 45])
def test_the_water_of_a_pond_is_not_filled_in(radius):
    """The larger is not all in view at once."""
    ring = [Point(0, 0).moved(math.tau * part / 12, radius) for part in range(12)]
    walls = [
        dock(box(1.05 * a.distance_to(b), 1.5), *a, math.degrees(a.bearing_to(b)))
        for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
    ]
    passage = Passage(*walls, wind={"speed": 3})
    passage.motion = passage.motion._replace(east=-radius / 2)
    passage.sail(1.3 * math.pi * radius / 4, surge=4, yaw_rate=8 / radius)
    solid = mapped(passage)
    assert all(solid.distance(shapely.Point(corner)) < 0.5 for corner in ring)
    assert solid.distance(shapely.Point(0, 0)) > 0.7 * radius


def test_a_bay_outlasts_one_bad_search_and_the_boats_going_away_but_not_being_filled():
    mapper, here = BayMapper(4.9, 2.4, 40), Point(-10, 0)
    whole = shapely.Polygon(TWO_BAYS)

    def bays_after(*outlines, at=here):
        for outline in outlines:
            mapper.update(shapely.get_parts(outline), at, next(times))
        return len(mapper.bays)

    times = iter(range(0, 100, 2))
    assert bays_after(whole, whole.convex_hull) == 2
    assert bays_after(*[whole] * 6, at=Point(500, 0)) == 2
    assert bays_after(*[whole.convex_hull] * 4) == 0


def test_nothing_is_mapped_before_the_first_fix():
    start = {"north": 15, "east": 0}
    simulation = launch(
        raw=True, faults=["gps@0:3"], start=start, objects=[dock(box(4, 12), 30, -6)]
    )
    sail(simulation, 2.5)
    assert simulation.vehicle.model.now.silence("lidar") == 0
    sail(simulation, 3)
    corners = [
        corner for each in simulation.vehicle.model.now.structures for corner in each.outline
    ]
    assert min(corner.north for corner in corners) == pytest.approx(30, abs=0.6)
