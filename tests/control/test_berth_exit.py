"""A boat that starts to limp between a bay's walls."""

import pytest

from benchmarks.campaign import sail as sail_course
from benchmarks.sea import carry_out, launch, order, sail
from pilothouse.control.berth_exit import BerthExit
from pilothouse.runtime.choices import Choices
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Progress, StationKeep, Stop, Waypoint
from tests.sim.sites import fixed, site

IN_THE_BAY = site("docking") | {"start": {"north": 32.5, "east": 3.25, "heading_deg": 0}}


def worked_clear(simulation):
    return any("working clear" in each.text for each in simulation.timeline.events)


def north_of(simulation):
    return simulation.simulator.hull.motion.north


@pytest.mark.parametrize(
    ("seed", "fault", "helped"),
    [
        (24107, "starboard_thruster@48", False),
        (24107, "starboard_thruster@48", True),
        (24217, "port_thruster@86.3", True),
        (26199, "port_thruster@86.9", True),
    ],
)
def test_it_is_what_keeps_the_hull_off_the_sides(monkeypatch, seed, fault, helped):
    if not helped:
        monkeypatch.setattr(BerthExit, "steer", lambda *_: None)
    result = sail_course(Choices(seed=seed, tasks=["docking"], faults=[fault]))
    assert (result["collisions"] == 0) == helped


@pytest.mark.parametrize("side", ["port", "starboard"])
def test_a_boat_told_to_hold_does_so_outside(side):
    simulation = launch(**IN_THE_BAY, faults=[f"{side}_thruster@3"])
    handle = order(simulation, StationKeep())
    sail(simulation, 70)
    assert worked_clear(simulation)
    assert north_of(simulation) < 28
    assert (handle.progress, simulation.referee.contacts) == (Progress.ARRIVED, [])


def test_a_sound_boat_stays_in_its_bay():
    simulation = launch(**IN_THE_BAY)
    order(simulation, StationKeep())
    sail(simulation, 20)
    assert north_of(simulation) == pytest.approx(32.5, abs=0.6)


def test_stop_still_stops_it():
    simulation = launch(**IN_THE_BAY, faults=["port_thruster@3"])
    order(simulation, StationKeep())
    assert sail(simulation, 30, lambda: worked_clear(simulation))
    order(simulation, Stop())
    sail(simulation, 0.2)
    assert simulation.vehicle.autopilot.command.thrust == (0.0, 0.0)


@pytest.mark.parametrize("closed", [True, False])
def test_a_narrows_is_not_taken_for_a_bay(closed):
    pier, end = [[0, -1], [0, 1], [8, 1], [8, -1]], [[0, -5], [0, 5], [2, 5], [2, -5]]
    walls = [fixed(f"pier{east}", "dock", 20, east, outline=pier) for east in (-4.4, 4.4)]
    walls += [fixed("end", "dock", 28, 0, outline=end)] * closed
    start = {"north": 22, "east": 0, "heading_deg": 0}
    simulation = launch(objects=walls, start=start, faults=["port_thruster@0"])
    carry_out(simulation, Waypoint(Point(0, 0)), 10)
    assert simulation.vehicle.model.now.vehicle.limping
    assert worked_clear(simulation) == closed
