"""Loads or compiles the numerical code on a spare boat, so that no order waits for it."""

from dataclasses import replace

from pilothouse.control.berth_exit import BerthExit
from pilothouse.control.rollout_model import RolloutModel
from pilothouse.executive.commands import Manual
from pilothouse.runtime.scenario import Scenario
from pilothouse.runtime.simulated_run import SimulatedRun
from pilothouse.sim.course import Course
from pilothouse.sim.faults import parse_fault
from pilothouse.world.area import Area
from pilothouse.world.geometry import Line, Point
from pilothouse.world.messages import COLOR_SERVICE
from pilothouse.world.orders import Circle, HeadingHold, Waypoint

_STEPS_AN_ORDER = 25


def warm_up(scenario: Scenario) -> None:
    """The real water may be empty, so it sails a pond with something of everything close by."""
    boat, length = scenario.boat, scenario.boat.hull.length
    course = _pond(scenario.course, length)
    area = Area(tuple(map(Point._make, course.fence)))
    mission = replace(scenario.mission, area=area, assignments=(), facts={}, judges=None)
    faults = [parse_fault("gps@5", boat)]
    spare = SimulatedRun(
        replace(scenario, course=course, mission=mission, faults=faults, raw=False)
    )
    spare.vehicle.perception.run_only({COLOR_SERVICE})
    gate = Line(Point(4 * length, -2 * length), Point(4 * length, 2 * length))
    for order in (
        HeadingHold(0.0, length),
        Waypoint(Point(6 * length, 0.0), through=(gate,)),
        Circle(Point(1.5 * length, 0.0), 2 * length),
        # On the buoy, so that it has to name what is in the way.
        Waypoint(Point(1.2 * length, 0.0), heading=0.0, tolerance=0.0, through=(gate,)),
    ):
        for step in range(_STEPS_AN_ORDER):
            if step % 5 == 0:
                spare.executive.submit(Manual(order))
            spare.step()
    BerthExit(RolloutModel(boat)).warm_up()
    if scenario.raw:
        spare = SimulatedRun(replace(spare.scenario, raw=True))
        for _ in range(_STEPS_AN_ORDER):
            spare.step()
        spare.pipelines.warm_up()


def _pond(real: Course, length: float) -> Course:
    square = [(-1, -1), (-1, 1), (1, 1), (1, -1)]
    quay = [(length * north, length * east) for north, east in square]
    objects = [
        {"id": "buoy", "kind": "marker", "north": 1.2 * length, "east": 0, "radius": length / 20}
        | {"color": "red"},
        {"id": "quay", "kind": "dock", "north": 0, "east": -3 * length, "outline": quay},
    ]
    fence = [(20 * north, 20 * east) for north, east in quay]
    return Course.model_validate({"origin": real.origin, "fence": fence, "objects": objects})
