"""Whatever drives the thrusters, they stop when anything on the way to them does."""

import math

import pytest
import serial

from benchmarks.lockstep import BOARD, CAN, GNSS, ROBOTEQ, ROVER, wired
from pilothouse.executive.commands import EmergencyStop, Manual, Reset, Start
from pilothouse.executive.supervisor import RefusedError
from pilothouse.runtime.stop_warning import stop_warning
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Throttle, Waypoint
from tests.runtime.hardware.conftest import ROUTE

DRIVES = {
    "microcontroller": (GNSS, BOARD),
    "microcontroller over TCP": (
        GNSS | {"port": "udp://:10110"},
        BOARD | {"port": "tcp://board:23"},
    ),
    "roboteq": (GNSS | {"port": "tcp://gnss:10110"}, ROBOTEQ),
    "can": (GNSS, CAN),
    "velocities": (ROVER,),
    "throttles": (ROVER | {"commands": "thrusters", "port": "/dev/pixhawk"},),
}
SWITCHED = ["microcontroller", "roboteq", "velocities", "throttles"]
# ArduPilot takes longer to stop by itself, and its own cases say how long.
CONTROLLERS = [each for each in DRIVES if each not in ("velocities", "throttles")]
every_drive = pytest.mark.parametrize("drive", DRIVES)


@every_drive
def test_it_sails_to_a_point(rigged, drive):
    rig = rigged(*DRIVES[drive], wind={"speed": 4})
    warned = {"warning"} if drive == "velocities" else set()
    assert {each.severity for each in rig.run.conditions} == {"fine"} | warned
    assert not rig.has_thrust
    rig.obey(Manual(Waypoint(Point(6, 8))))
    assert rig.sail(30, lambda: rig.truth.point.distance_to(Point(6, 8)) < 0.6)
    assert rig.world.vehicle.drive_mode == "differential"


@pytest.mark.parametrize("drive", CONTROLLERS)
@pytest.mark.parametrize("mishap", ["unplugged", "garbled"])
def test_a_bad_line_stops_it_within_a_second_and_it_recovers(under_way, drive, mishap):
    rig = under_way(*DRIVES[drive])
    cable = rig.rig.cables["drive"]
    cable.plug(mishap != "unplugged")
    cable.garbled = mishap == "garbled"
    assert rig.sail(1, lambda: rig.executive.state == "paused" and not rig.has_thrust)
    assert rig.executive.hazard.reason.startswith("drive: ")
    assert rig.sail(3, lambda: rig.has_thrust) is None
    cable.plug(True)
    cable.garbled = False
    assert rig.sail(4, lambda: rig.is_sailing)
    assert rig.sail(10, lambda: rig.truth.surge > 1)
    assert rig.said("health")[-1] == "drive: well again"


@pytest.mark.parametrize("drive", CONTROLLERS)
def test_the_devices_watchdog_stops_it_when_the_executive_dies(under_way, drive):
    rig = under_way(*DRIVES[drive])
    assert rig.sail(0.7, lambda: not rig.has_thrust, drivers=False) >= 0.4


@every_drive
def test_the_drivers_stop_it_when_the_control_loop_hangs(under_way, drive):
    rig = under_way(*DRIVES[drive])
    # ArduPilot slews its throttle down, and brakes if it is asked for no speed.
    rig.sail({"velocities": 4.0, "throttles": 1.3}.get(drive, 0.7), loop=False)
    assert not rig.has_thrust


@every_drive
def test_closing_stops_it_at_once(under_way, drive):
    rig = under_way(*DRIVES[drive])
    rig.run.close()
    assert rig.sail(0.1, lambda: not rig.has_thrust, drivers=False)


@every_drive
def test_an_emergency_stop_does_not_wait_for_the_loop(under_way, drive):
    rig = under_way(*DRIVES[drive])
    rig.executive.submit(EmergencyStop())
    rig.run.halt()
    assert rig.sail(0.1, lambda: not rig.has_thrust, loop=False)
    assert rig.sail(2, lambda: rig.has_thrust) is None


@pytest.mark.parametrize("drive", SWITCHED)
def test_the_boats_own_switch_kills_until_it_is_reset(under_way, drive):
    rig = under_way(*DRIVES[drive])
    rig.plant.estop = True
    assert rig.sail(0.5, lambda: rig.executive.state == "killed")
    rig.sail(1)
    with pytest.raises(RefusedError, match="cannot reset: drive: "):
        rig.obey(Reset())
    rig.plant.estop = False
    assert rig.sail(3, lambda: rig.has_thrust or rig.executive.state != "killed") is None
    rig.obey(Reset())
    rig.obey(Start())
    assert rig.sail(4, lambda: rig.is_sailing)


@pytest.mark.parametrize("drive", CONTROLLERS)
def test_an_emergency_stop_that_no_controller_confirms_is_shown(under_way, drive):
    rig = under_way(*DRIVES[drive])
    rig.rig.cables["drive"].plug(False)
    rig.obey(EmergencyStop())
    rig.sail(15)
    assert stop_warning(rig.run) == "e-stop: the thrusters have not reported that they are off"
    rig.rig.cables["drive"].plug(True)
    assert rig.sail(3, lambda: stop_warning(rig.run) is None)
    rig.rig.cables["drive"].plug(False)
    assert rig.sail(3, lambda: stop_warning(rig.run)) is None


def test_compass_readings_that_are_rejected_are_not_called_silence(under_way, monkeypatch):
    rig = under_way(GNSS, BOARD, mission="safety: {vital_sensors: [compass], sensor_timeout: 0.5}")
    tell = rig.run.hub.tell_heading
    monkeypatch.setattr(rig.run.hub, "tell_heading", lambda heading, *_: tell(heading + 1))
    assert rig.sail(1, lambda: rig.executive.hazard)
    assert rig.executive.hazard.reason.startswith("the compass's readings are rejected")
    monkeypatch.setattr(rig.run.hub, "tell_heading", lambda *_: None)
    assert rig.sail(2, lambda: rig.executive.hazard.reason == "the compass is silent")


@pytest.mark.parametrize("mishap", ["unplugged", "garbled"])
def test_a_lost_receiver_holds_the_boat_within_a_second(under_way, mishap):
    rig = under_way(
        GNSS | {"use": ["position"]},
        GNSS | {"name": "compass", "port": "/dev/c", "use": ["heading"]},
        BOARD,
    )
    cable = rig.rig.cables["gnss"]
    cable.plug(mishap != "unplugged")
    cable.garbled = mishap == "garbled"
    assert rig.sail(1, lambda: rig.executive.state == "paused")
    assert rig.sail(5, lambda: rig.truth.speed < 0.3)
    cable.plug(True)
    cable.garbled = False
    assert rig.sail(2, lambda: rig.is_sailing)


def test_a_receiver_that_speaks_but_has_no_fix_is_only_a_warning(under_way):
    rig = under_way(GNSS, BOARD, faults=["gps@8:13"])
    assert rig.sail(10, lambda: rig.condition("gnss").text == "the receiver has no fix")
    assert rig.is_sailing


def test_a_device_that_is_not_vital_does_not_stop_the_mission(under_way):
    rig = under_way(
        GNSS, BOARD, {"name": "mast", "driver": "nmea", "port": "/dev/w", "use": "wind"}
    )
    rig.rig.cables["mast"].plug(False)
    assert rig.sail(3, lambda: not rig.is_sailing) is None
    assert rig.condition("mast").severity == "warning"


def test_a_silent_shore_holds_the_boat(under_way):
    rig = under_way(GNSS, BOARD)
    rig.ashore = False
    assert rig.sail(6, lambda: rig.executive.state == "paused") >= 5


def test_a_mission_for_other_water_gives_no_thrust(rigged):
    rig = rigged(
        GNSS,
        BOARD,
        start={"north": 280, "east": 0},
        mission="fence: [[0, 0], [0, 50], [50, 0]]\nsafety: {vital_sensors: []}",
    )
    rig.obey(Start())
    assert rig.sail(3, lambda: rig.has_thrust) is None
    assert "the fence is 0.2 km away" in rig.executive.hazard.reason


@pytest.mark.parametrize("drive", ["microcontroller", "can"])
def test_a_failed_thruster_is_noticed_from_its_controllers_report(under_way, drive):
    rig = under_way(*DRIVES[drive], faults=["port_thruster@9"])
    assert rig.sail(8, lambda: rig.world.vehicle.drive_mode == "starboard_spin")


def test_pulses_follow_the_thrusters_curve_and_direction(rigged):
    outputs = [{"thruster": "starboard", "reversed": True, "deadband": 0.1, "exponent": 2}, "port"]
    rig = rigged(GNSS, BOARD | {"thrusters": outputs})
    rig.obey(Manual(Throttle(surge=0.25)))
    rig.sail(0.8)
    autopilot = rig.run.vehicle.autopilot
    port, starboard = (each / 45 for each in autopilot.command.thrust)
    rig.sail(0.1)
    shares = [each.share for each in rig.rig.emulators["drive"]._motors]
    assert shares == pytest.approx([-(0.1 + 0.9 * starboard**0.5), port], abs=0.005)
    assert autopilot.feedback.thrust == pytest.approx([45 * port, 45 * starboard], rel=0.05)


def test_the_light_shows_who_has_the_boat(under_way):
    rig = under_way(GNSS, BOARD)
    board, lights = rig.rig.emulators["drive"], []
    for command in (Manual(Throttle()), EmergencyStop(), Reset()):
        lights.append(board.light)
        rig.obey(command)
        rig.sail(0.2)
    assert [*lights, board.light] == [2, 1, 0, 1]


def test_a_roboteq_that_reboots_has_its_watchdog_set_again(under_way):
    rig = under_way(GNSS, ROBOTEQ)
    controller = rig.rig.emulators["drive"]
    controller.reboot()
    assert rig.sail(0.5, lambda: controller.settings["RWD"] == [500])
    controller.faults = 1 | 4
    assert rig.sail(0.5, lambda: rig.executive.state == "paused")
    assert rig.executive.hazard.reason == "drive: it is too hot, and its voltage is too low"


def test_a_battery_is_judged_by_its_voltage(rigged):
    rig = rigged(boat=wired("small", GNSS, ROBOTEQ, battery={"volts": [20, 25]}), seconds=0.1)
    rig.emulated.simulator.charge = 0.6
    rig.sail(3)
    # Slowly, as it sags under load.
    assert 0.9 < rig.world.battery < 0.98


def test_one_slow_write_is_no_fault_but_a_full_line_is(under_way, monkeypatch):
    rig, write, slow = under_way(GNSS, BOARD), serial.Serial.write, [True]

    def held_up(port, data):
        write(port, data)
        if slow and slow.pop():
            raise serial.SerialTimeoutException

    monkeypatch.setattr(serial.Serial, "write", held_up)
    assert not rig.sail(1, lambda: rig.executive.hazard)
    slow += [True] * 20
    assert rig.sail(1, lambda: rig.executive.hazard)
    assert "takes no more data" in rig.executive.hazard.reason


@pytest.mark.parametrize(("drift", "sails"), [(1.6, True), (6, False)])
def test_a_plain_fix_is_enough_to_sail_by_and_a_very_poor_one_is_not(rigged, drift, sails):
    rig = rigged(boat=wired("small", GNSS, BOARD, sensors={"gps": {"drift": drift}}), tasks=ROUTE)
    rig.obey(Start())
    rig.sail(2)
    assert rig.world.motion.uncertainty == pytest.approx(math.sqrt(2) * drift, rel=0.05)
    assert rig.executive.state.startswith("autonomous") == sails
