import math

from pilothouse.executive.tree import Status
from pilothouse.skills.for_each_pose import ForEachPose
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.orders import Waypoint

POSES = [Pose(10, 0, 0), Pose(20, 0, math.pi)]
CHILD = '<GoTo to="{place}" heading_deg="{heading_deg}"/>'


def test_a_second_attempt_carries_on_where_the_first_stopped(bench):
    bench.load(ForEachPose, CHILD, poses=POSES)
    bench.tick()
    bench.arrive()
    bench.tick()
    bench.load(ForEachPose, CHILD, poses=POSES)
    bench.tick()
    assert bench.order == Waypoint(Point(20, 0), math.pi)
    bench.arrive()
    assert [bench.tick(), bench.tick()] == [Status.RUNNING, Status.SUCCESS]


def test_fails_with_its_child(bench):
    bench.load(ForEachPose, "<AlwaysFailure/>", poses=POSES)
    assert bench.tick() is Status.FAILURE
