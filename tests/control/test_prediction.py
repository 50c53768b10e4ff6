import numpy as np

from benchmarks.sea import launch, order, sail
from pilothouse.world.boat_file import load_boat
from pilothouse.world.geometry import Point, wrap
from pilothouse.world.orders import Waypoint


def test_a_boat_with_a_delay_steers_by_where_it_will_be_and_does_not_weave():
    simulation = launch(load_boat("small").model_copy(update={"latency": 0.4}), wind={"speed": 4})
    autopilot, rows = simulation.vehicle.autopilot, []

    def note():
        world = simulation.vehicle.model.now
        soon = autopilot._predictor.ahead(world, autopilot.feedback)[0].motion
        truth = simulation.simulator.hull.motion
        rows.append((truth.heading, world.motion.heading, soon.heading, truth.yaw_rate))

    order(simulation, Waypoint(Point(10, 60)))
    sail(simulation, 30, note)
    true, believed, predicted, yaw_rate = np.array(rows).T
    stale, ahead = (max(map(abs, map(wrap, true[4:] - e[:-4]))) for e in (believed, predicted))
    assert ahead < stale / 3
    assert yaw_rate[150:].std() < 0.06
