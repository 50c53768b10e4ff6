"""A boat that has lost its GPS keeps its place by what it can see."""

import pytest

from benchmarks.sea import launch, order, rough_weather, sail
from pilothouse.executive.commands import Start
from pilothouse.world.geometry import Point
from pilothouse.world.orders import StationKeep

SHAPE = [[0, -5], [0, 5], [3, 5], [3, -5]]
DOCK = {"id": "dock", "kind": "dock", "north": 12, "east": 0, "outline": SHAPE}
BUOY = {"id": "buoy", "kind": "marker", "north": 12, "east": 6}


def truth(simulation):
    return simulation.simulator.hull.motion.point


def test_the_corners_of_a_dock_are_enough():
    simulation = launch(objects=[DOCK], faults=["gps@10"], **rough_weather(1))
    order(simulation, StationKeep())
    sail(simulation, 10)
    place = truth(simulation)
    sail(simulation, 120)
    assert truth(simulation).distance_to(place) < 1
    assert simulation.executive.hazard is None


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_in_empty_water_it_goes_back_to_a_landmark_and_does_not_drift_off(seed):
    far = [{"task": "wayfinding", "waypoints": [{"north": 280, "east": 0}]}]
    simulation = launch(objects=[BUOY], tasks=far, faults=["gps@10"], **rough_weather(seed))
    simulation.executive.submit(Start())
    sail(simulation, 120)
    place = truth(simulation)
    sail(simulation, 180)
    assert "paused: the position is too uncertain" in [e.text for e in simulation.timeline.events]
    assert max(pose.point.distance_to(Point(12, 6)) for _, pose in simulation.track()) < 100
    assert truth(simulation).distance_to(place) < 2
    believed = simulation.vehicle.model.now.motion
    assert truth(simulation).distance_to(believed.point) < believed.uncertainty < 12


def test_a_lost_boat_holds_by_a_buoy_and_still_knows_that_it_is_lost():
    simulation = launch(
        objects=[BUOY], faults=["gps@5", "lidar@5:60", "camera@5"], **rough_weather(3)
    )
    order(simulation, StationKeep())
    sail(simulation, 70)
    place, error = truth(simulation), simulation.vehicle.model.now.motion.uncertainty
    sail(simulation, 120)
    world = simulation.vehicle.model.now
    assert truth(simulation).distance_to(place) < 10
    assert 5 < error == pytest.approx(world.motion.uncertainty, rel=0.1)
    assert len(world.glimpses) >= 1
