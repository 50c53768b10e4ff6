import pytest

from pilothouse import MappedObject, Point, RefusedError, commands, orders
from pilothouse.world.area import Zone
from tests.executive.bridge import Bridge, job, when_seen

SAIL = '<GoTo to="40;0"/>'
GEAR = f"""<WithCleanup>
  {SAIL}
  <Sequence><DriveAt surge="-0.1" seconds="1"/><Say text="stowed"/></Sequence>
</WithCleanup>"""


def clean_up(bridge):
    assert bridge.run(0.1).order == orders.Direct(surge=-0.1)
    bridge.arrive()
    assert bridge.run(1.2).said("stowed")


def test_nothing_is_armed_until_the_start():
    bridge = Bridge(job("sail", SAIL)).run(2)
    assert (bridge.state, bridge.helm.armed, bridge.order) == ("idle", False, None)
    assert (bridge.start().state, bridge.helm.armed) == ("autonomous.task", True)


@pytest.mark.parametrize("command", [commands.Pause, commands.Resume, commands.Reset])
def test_a_refused_command_says_why(command):
    with pytest.raises(RefusedError, match=f"cannot {command.__name__.lower()} while idle"):
        Bridge(job("sail", SAIL)).tell(command())


@pytest.mark.parametrize(
    "command",
    [commands.Start(), commands.Resume(), commands.Abort(), commands.Manual(orders.Throttle(1))],
)
def test_only_a_reset_leaves_killed_and_it_leads_to_idle(command):
    bridge = Bridge(job("sail", SAIL)).start().tell(commands.EmergencyStop())
    with pytest.raises(RefusedError, match="reset the e-stop first"):
        bridge.tell(command)
    bridge.tell(commands.Reset()).run(2)
    assert (bridge.state, bridge.helm.armed, bridge.order) == ("idle", False, None)


def test_an_emergency_stop_disarms_before_the_executive_next_runs():
    bridge = Bridge(job("sail", SAIL)).start()
    bridge.executive.submit(commands.EmergencyStop()).cancel()
    assert not bridge.helm.armed
    assert bridge.run(0.1).state == "killed"


def test_pause_holds_station_and_resume_continues_the_node_with_its_timers_stopped():
    timed = f'<Sequence><Say text="once"/><Timeout msec="5000">{SAIL}</Timeout></Sequence>'
    bridge = Bridge(job("sail", timed, timeout=6.0)).start().run(3)
    handle = bridge.helm.active
    assert bridge.tell(commands.Pause()).run(30).order == orders.StationKeep()
    assert bridge.tell(commands.Resume()).run(1.5).helm.active is handle
    assert len(bridge.said("once")) == 1
    assert "Timeout" in bridge.run(1).record("sail").reason


def test_manual_driving_lapses_unless_it_is_repeated():
    bridge = Bridge(job("sail", SAIL)).start().tell(commands.Manual(orders.Throttle(0.5)))
    assert (bridge.state, bridge.run(0.9).order) == ("manual", orders.Throttle(0.5))
    assert bridge.run(0.3).order == orders.StationKeep()
    assert bridge.tell(commands.Resume()).order.to == Point(40, 0)
    assert bridge.started == ["sail"]


def urgent_bridge(xml):
    rescue = job("rescue", '<Sleep msec="10000"/>', check=when_seen("vessel"), urgent=True)
    bridge = Bridge(job("sail", xml, timeout=8.0), rescue).start().run(1)
    bridge.see(MappedObject(1, 20, 20, kind="vessel"))
    return bridge


def test_an_urgent_task_interrupts_another_which_resumes_where_it_was():
    bridge = urgent_bridge(SAIL)
    handle = bridge.helm.active
    assert bridge.run(2).order == orders.StationKeep()
    assert bridge.row("sail").reason == "interrupted"
    assert bridge.run(10).helm.active is handle
    assert bridge.started == ["sail", "rescue"]


def test_gear_is_stowed_before_an_urgent_task_starts():
    bridge = urgent_bridge(GEAR).run(0.6)
    assert bridge.started == ["sail"]
    clean_up(bridge)
    assert bridge.run(12).started == ["sail", "rescue", "sail"]


def test_an_urgent_task_that_never_arises_is_not_searched_for():
    bridge = Bridge(job("quick"), job("rescue", check=when_seen("vessel"), urgent=True))
    assert bridge.start().run(2).state == "idle"
    assert not bridge.said("searching")


def test_clean_up_runs_on_abort():
    bridge = Bridge(job("gear", GEAR)).start().tell(commands.Abort())
    assert not bridge.executive.at_rest
    clean_up(bridge)
    assert bridge.executive.at_rest


def test_clean_up_runs_on_timeout_before_the_next_task():
    bridge = Bridge(job("gear", GEAR, timeout=2.0), job("next", points=50)).start().run(5)
    assert bridge.started == ["gear"]
    clean_up(bridge)
    assert bridge.run(1).started[1] == "next"


def test_clean_up_runs_when_the_missions_time_is_up():
    bridge = Bridge(job("gear", GEAR, duration=1), time_limit=3).start().run(3.1)
    assert bridge.state == "idle"
    clean_up(bridge)


def test_nothing_moves_when_killed_and_the_clean_up_waits_for_the_next_start():
    bridge = Bridge(job("gear", GEAR)).start().tell(commands.EmergencyStop())
    assert bridge.run(5).order is None
    assert bridge.tell(commands.Reset()).run(5).order is None
    clean_up(bridge.start())


def test_a_clean_up_that_hangs_is_given_up_with_a_warning():
    bridge = Bridge(job("gear", GEAR), scheduler={"cleanup_timeout": 4}).start()
    bridge.tell(commands.Abort()).run(4.5)
    assert bridge.said("clean-up failed: it timed out")[0].warning
    assert bridge.executive.at_rest


@pytest.mark.parametrize(("source", "seconds"), [("link", 5.2), ("lidar", 0.9), ("compass", 0.9)])
def test_silence_pauses_the_mission_until_it_ends(source, seconds):
    bridge = Bridge(job("sail", SAIL)).start()
    bridge.silent = {source}
    assert bridge.run(seconds - 0.4).state == "autonomous.task"
    assert (bridge.run(0.4).state, bridge.order) == ("paused", orders.StationKeep())
    with pytest.raises(RefusedError, match=source):
        bridge.tell(commands.Resume())
    bridge.silent = set()
    assert bridge.run(0.2).order.to == Point(40, 0)


def test_an_operators_pause_outlasts_the_hazard():
    bridge = Bridge(job("sail", SAIL)).start()
    bridge.silent = {"lidar"}
    bridge.run(1).tell(commands.Pause()).silent = set()
    assert bridge.run(2).state == "paused"


@pytest.mark.parametrize(("reaction", "to"), [("continue", Point(40, 0)), ("return", Point(0, 0))])
def test_the_reaction_to_a_lost_link_is_a_setting(reaction, to):
    bridge = Bridge(job("sail", SAIL), safety={"on_link_loss": reaction}).start()
    bridge.move(20, 0)
    bridge.silent = {"link"}
    assert bridge.run(6).order.to == to


def test_a_low_battery_stows_the_gear_and_then_brings_the_boat_home():
    bridge = Bridge(job("gear", GEAR)).start()
    bridge.move(30, 0)
    bridge.model.update(battery=0.1)
    clean_up(bridge)
    assert (bridge.state, bridge.order.to) == ("idle", Point(0, 0))
    with pytest.raises(RefusedError, match="battery"):
        bridge.start()


def test_the_boat_turns_back_while_it_can_still_stop_short_of_the_fence():
    bridge = Bridge(job("sail", '<SetThrottle surge="1" seconds="-1"/>')).start()
    bridge.move(95, 0)
    assert bridge.run(0.1).order == orders.Throttle(1)
    bridge.move(95, 0, surge=2.5)
    assert bridge.run(0.1).state == "paused"
    assert bridge.order.to.north < 95


def test_a_boat_inside_a_keep_out_zone_leaves_it():
    zone = Zone("swimmers", (Point(30, 0),), 10.0)
    bridge = Bridge(job("sail", SAIL), zones=(zone,)).start()
    bridge.move(25, 0)
    assert not zone.contains(bridge.run(0.1).order.to)


def test_a_lost_boat_stops_its_thrusters_once_it_has_no_heading_either():
    bridge = Bridge(job("sail", SAIL)).start()
    bridge.move(0, 0, uncertainty=3.0)
    assert bridge.run(0.1).order == orders.StationKeep()
    bridge.move(0, 0, uncertainty=50.0)
    assert bridge.run(0.1).order == orders.StationKeep()
    bridge.silent |= {"compass"}
    assert bridge.run(11).order == orders.Stop()
