"""A drive that is later than its file says, and whose feedback only echoes the command."""

from dataclasses import replace

import pytest

from benchmarks.sea import order, sail, scenario_for
from pilothouse.runtime.simulated_run import SimulatedRun
from pilothouse.sim.conditions import boat_with
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Circle


def circling(boat, faults=()):
    scenario = scenario_for(boat, faults=faults)
    late = boat_with({"latency", "model"}, scenario.boat, 0).model_copy(update={"latency": 0.4})
    simulation = SimulatedRun(replace(scenario, true_boat=late))
    length = scenario.boat.hull.length
    order(simulation, Circle(Point(4 * length, 0), 2 * length, turns=9))
    sail(simulation, 35)
    return [each.text for each in simulation.timeline.events if each.source == "control"]


@pytest.mark.parametrize("boat", ["wamv", "small"])
def test_the_latency_is_learnt_and_no_thruster_is_blamed(boat):
    events = circling(boat)
    assert events[-1] == "the drive answers a command after 0.4 s"
    assert not any("mode" in each for each in events)


def test_a_dead_thruster_is_found_from_the_turning():
    assert "starboard_limp mode: the port thruster gives no thrust" in circling(
        "wamv", ["port_thruster@25"]
    )
