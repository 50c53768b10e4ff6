import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.sea import launch, order, sail
from pilothouse.control.allocation.allocator import Allocator
from pilothouse.control.limits import work_out_limits
from pilothouse.control.planning.planner import NoPathError, Request, plan
from pilothouse.world.area import Area, Zone
from pilothouse.world.beliefs import MappedObject, Motion, World
from pilothouse.world.boat_file import load_boat
from pilothouse.world.geometry import Line, Point, Pose
from pilothouse.world.orders import Progress, Waypoint

BOAT = load_boat("wamv")
LIMITS = work_out_limits(BOAT, Allocator(BOAT))
BASIN = ((-30, -40), (-30, 40), (100, 40), (100, -40))
GOAL = Point(70, 0)


def route(buoys=(), goal=GOAL, motion=None, fence=BASIN, zones=(), **options):
    objects = {n: MappedObject(n, *place, 0.3, "ball") for n, place in enumerate(buoys, 1)}
    area = Area(tuple(map(Point._make, fence)), zones)
    world = World(area, motion=motion or Motion(), objects=objects)
    return plan(Request(world, LIMITS, goal, LIMITS.cruise_speed, tolerance=1.0, **options))


def swept(trajectory):
    """The hull's outline all along the way, worked out apart from the planner's own discs."""
    corners = [(x * LIMITS.length / 2, y * LIMITS.beam / 2) for x in (-1, 1) for y in (-x, x)]
    poses = [Pose(*trajectory.at(t)[:3]) for t in np.arange(0, trajectory.duration, 0.2)]
    return shapely.GeometryCollection(
        [shapely.Polygon([pose.to_world(*corner) for corner in corners]) for pose in poses]
    )


def clearance(trajectory, buoys):
    return swept(trajectory).distance(shapely.MultiPoint(buoys)) - 0.3


def wall(gap, at_east=0.0, north=35):
    """Right across the basin but for one opening."""
    offsets = gap / 2 + 0.3 + np.arange(0, 80, 1.5)
    return [(north, at_east + side * offset) for offset in offsets for side in (-1, 1)]


def test_open_water_gets_a_straight_line_that_starts_and_ends_at_rest():
    trajectory = route()
    assert np.abs(trajectory.poses[:, 1]).max() < 0.1
    assert trajectory.end == pytest.approx(GOAL, abs=0.01)
    assert trajectory.at(0).speed == trajectory.at(trajectory.duration).speed == 0
    assert trajectory.at(trajectory.duration / 2).speed == pytest.approx(LIMITS.cruise_speed)


def test_the_margin_is_wide_in_open_water_and_shrinks_in_a_gap():
    assert clearance(route([(35, 0)]), [(35, 0)]) > 0.6 * LIMITS.margin
    assert LIMITS.least_margin <= clearance(route(wall(4.4, 10)), wall(4.4, 10)) <= 1.0


def test_a_gap_narrower_than_the_boat_is_closed():
    with pytest.raises(NoPathError, match=r"closed, or narrower than 3\.5 m"):
        route(wall(2.3))


@pytest.mark.parametrize(
    ("goal", "reason"),
    [
        (Point(120, 0), "is outside the fence"),
        (Point(50, 20), "is inside keep-out zone 'swimmers'"),
        (Point(20, -20), "is too close to ball 1"),
    ],
)
def test_a_goal_that_cannot_be_had_says_why(goal, reason):
    with pytest.raises(NoPathError, match=reason):
        route([(20, -20)], goal, zones=(Zone("swimmers", (Point(50, 20),), 8),))


@pytest.mark.parametrize(
    "zone",
    [
        Zone("virtual buoy", (Point(35, 0),), 6),
        Zone("pier", (Point(30, -40), Point(30, 20), Point(40, 20), Point(40, -40))),
    ],
)
def test_zones_are_kept_out_of(zone):
    assert swept(route(zones=(zone,))).distance(zone.shape) > zone.radius + LIMITS.least_margin


def test_the_path_follows_a_bent_fence():
    fence = ((-10, -10), (-10, 10), (60, 10), (60, 70), (80, 70), (80, -10))
    hulls = swept(route(goal=Point(70, 60), fence=fence))
    assert all(shapely.Polygon(fence).contains(hull) for hull in hulls.geoms)


def test_it_backs_out_of_a_dead_end_too_narrow_to_turn_in():
    sides = [(north, side * 2.4) for north in range(-8, 5) for side in (-1, 1)]
    buoys = [*sides, (4, -1), (4, 0), (4, 1)]
    trajectory = route(buoys)
    assert trajectory.at(2.0).speed < 0
    assert clearance(trajectory, buoys) >= LIMITS.least_margin
    assert trajectory.end == pytest.approx(GOAL, abs=0.01)


def test_a_boat_at_speed_is_not_asked_to_turn_on_the_spot():
    trajectory = route(goal=Point(-15, 5), motion=Motion(surge=2.0))
    assert trajectory.at(0).speed > 1.5
    assert trajectory.poses[:, 0].max() > 2.0**2 / (2 * LIMITS.braking) * 0.9


def test_a_line_to_avoid_is_gone_round_unless_there_is_no_other_way():
    line = Line(Point(35, -8), Point(35, 8))
    assert not swept(route(avoid=(line,))).intersects(shapely.LineString(line))
    assert route(wall(16), avoid=(line,)).end == pytest.approx(GOAL, abs=0.01)


places = st.tuples(st.floats(12, 58), st.floats(-40, 40))


@settings(max_examples=25)
@given(st.lists(places, min_size=1, max_size=14), st.floats(-math.pi, math.pi), st.floats(0, 1.2))
def test_any_trajectory_is_clear_and_within_the_boats_limits(buoys, heading, speed):
    trajectory = route(buoys, motion=Motion(heading=heading, surge=speed))
    assert clearance(trajectory, buoys) >= 0.9 * LIMITS.least_margin
    for time in np.arange(0, trajectory.duration, 0.3):
        leader = trajectory.at(time)
        assert -LIMITS.reverse_speed - 1e-6 <= leader.speed <= LIMITS.cruise_speed + 1e-6
        assert abs(leader.acceleration) <= LIMITS.acceleration + 1e-6
        assert abs(leader.yaw_rate) <= 1.1 * LIMITS.yaw_rate
        assert abs(leader.yaw_rate * leader.speed) <= 1.25 * LIMITS.cornering


def test_the_boat_replans_for_what_comes_over_the_horizon():
    buoys = [{"id": f"b{e}", "kind": "totem", "north": 70, "east": 2 * e} for e in range(-4, 5)]
    simulation = launch(objects=buoys)
    handle, reasons = order(simulation, Waypoint(Point(100, 0))), set()
    simulation.after_step.append(lambda: reasons.add(handle.reason))
    assert sail(simulation, 120, lambda: handle.progress is Progress.ARRIVED)
    assert any("is in the way" in reason for reason in reasons)
    assert not simulation.simulator.referee.contacts


def test_the_boat_replans_when_it_has_fallen_off_its_path():
    simulation = launch(
        faults=["port_thruster@8:25", "starboard_thruster@8:25"], wind={"speed": 12, "from_deg": 90}
    )
    handle, reasons = order(simulation, Waypoint(Point(60, 0))), set()
    simulation.after_step.append(lambda: reasons.add(handle.reason))
    assert sail(simulation, 120, lambda: handle.progress is Progress.ARRIVED)
    assert "replanning: the boat has fallen off its path" in reasons
