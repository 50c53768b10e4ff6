"""Drives a whole simulated boat with random commands and faults."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.sea import launch, sail
from pilothouse import Point, RefusedError, commands, orders
from pilothouse.sim.faults import Fault

TREE = """<root BTCPP_format="4"><BehaviorTree ID="errand">
  <WithCleanup>
    <Sequence><GoTo to="2;0"/><Sleep msec="1500"/></Sequence>
    <DriveAt surge="-0.2" seconds="0.5"/>
  </WithCleanup>
</BehaviorTree></root>"""
TASKS = ("errand", "urgent")
COMMANDS = [
    *(commands.Start(), commands.Pause(), commands.Resume()) * 2,
    commands.Abort(),
    commands.EmergencyStop(),
    commands.Reset(),
    commands.Manual(orders.Throttle(0.6, 0, 0.3)),
    commands.Manual(orders.Waypoint(Point(-3, 2))),
    commands.Manual(orders.Waypoint(Point(math.nan, 0))),
    commands.Inform("alarm", True),
    commands.Inform("alarm", object()),
    *(kind(task) for kind in (commands.Force, commands.Skip) for task in (*TASKS, "nonesuch")),
]
FAULTS = ["gps", "lidar", "link", "camera", "port_thruster", "starboard_thruster"]
EVENTS = st.tuples(st.sampled_from([*COMMANDS, *FAULTS]), st.sampled_from([0, 0, 1, 1, 4, 12]))


@settings(max_examples=80)
@given(events=st.lists(EVENTS, min_size=6, max_size=25))
def test_a_killed_boat_never_thrusts_and_no_sequence_wedges_it(tmp_path_factory, events):
    tree = tmp_path_factory.getbasetemp() / "errand.xml"
    tree.write_text(TREE)
    mission = f"""
facts: {{alarm: }}
safety: {{link_timeout: 1}}
tasks:
  - {{task: errand, tree: '{tree}', attempts: 5}}
  - {{task: urgent, tree: '{tree}', urgent: true, needs: alarm}}
"""
    simulation = launch("small", mission=mission)
    executive, faults = simulation.executive, simulation.scenario.faults
    answers, latched = [], False

    def watch():
        assert (executive.state == "killed") == latched
        if latched:
            assert not any(simulation.vehicle.autopilot.command.thrust)

    simulation.after_step.append(watch)
    for event, steps in [(commands.Start(), 3), *events]:
        if isinstance(event, str):
            fault = Fault(event, 0.0)
            faults.remove(fault) if fault in faults else faults.append(fault)
        else:
            answers.append(executive.submit(event))
            if isinstance(event, commands.EmergencyStop | commands.Reset):
                latched = isinstance(event, commands.EmergencyStop)
        sail(simulation, steps / 10)

    faults.clear()
    sail(simulation, 1.5)
    assert all(isinstance(each.exception(timeout=0), RefusedError | None) for each in answers)
    way_on = {
        "killed": [commands.Reset(), commands.Start()],
        "idle": [commands.Start()],
        "paused": [commands.Resume()],
        "manual": [commands.Resume()],
    }
    latched = False
    for command in (commands.Force("errand"), *way_on.get(executive.state, ())):
        executive.submit(command)
    simulation.step()
    assert sail(simulation, 120, lambda: executive.at_rest)
    assert executive.records["errand"].outcome == "done"
