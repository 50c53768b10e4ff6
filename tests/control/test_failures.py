import pytest

from benchmarks.sea import carry_out, launch, order, sail
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Circle, Direct, Progress, Waypoint


def mode(simulation):
    return simulation.vehicle.model.now.vehicle.drive_mode


def work_every_part(simulation):
    for sway in (0.3, -0.3, 0.3):
        handle = order(simulation, Direct(surge=0.5, sway=sway, yaw_rate=sway / 2))
        sail(simulation, 5)
        handle.release()


@pytest.mark.parametrize(
    ("failed", "expected"),
    [
        ([], "full"),
        (["port_azimuth", "starboard_azimuth"], "differential"),
        (["port_azimuth"], "starboard_crutch"),
        (["starboard_azimuth"], "port_crutch"),
        (["port_thruster"], "starboard_limp"),
        (["starboard_thruster"], "port_limp"),
        (["port_thruster", "starboard_azimuth"], "starboard_spin"),
        (["starboard_thruster", "port_azimuth"], "port_spin"),
        (["port_thruster", "starboard_thruster"], "adrift"),
    ],
)
def test_the_boat_finds_its_drive_mode_from_feedback(failed, expected):
    simulation = launch(faults=[f"{part}@0" for part in failed])
    work_every_part(simulation)
    assert mode(simulation) == expected
    warnings = [event.text for event in simulation.timeline.events if event.warning]
    assert bool(failed) == any(text.startswith(f"{expected} mode: the") for text in warnings)


@pytest.mark.parametrize("part", ["port_thruster", "starboard_azimuth"])
def test_a_part_that_comes_back_is_used_again(part):
    simulation = launch(faults=[f"{part}@0:17"])
    work_every_part(simulation)
    assert mode(simulation) != "full"
    work_every_part(simulation)
    assert mode(simulation) == "full"


def test_hard_manoeuvres_raise_no_false_alarm():
    simulation = launch(wind={"speed": 9, "from_deg": 200})
    carry_out(simulation, Circle(Point(0, 8), 6, turns=1.5)).release()
    carry_out(simulation, Waypoint(Point(-20, 0), heading=0.0))
    assert not [event for event in simulation.timeline.events if " mode" in event.text]


@pytest.mark.parametrize(
    "failed",
    [
        ["port_thruster@6"],
        ["starboard_thruster@6"],
        ["port_azimuth@3"],
        ["starboard_azimuth@3"],
        ["port_azimuth@0", "starboard_azimuth@0"],
    ],
    ids="+".join,
)
def test_a_crippled_boat_still_arrives(failed):
    simulation = launch(faults=failed, wind={"speed": 4, "from_deg": 120})
    handle = carry_out(simulation, Waypoint(Point(20, -40)))
    assert handle.progress is Progress.ARRIVED, handle.reason
    assert simulation.simulator.hull.motion.point.distance_to(Point(20, -40)) < 3
