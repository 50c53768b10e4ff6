import pytest
import yaml

from pilothouse.world.boat_file import load_boat
from pilothouse.world.errors import InputError
from pilothouse.world.vessel import Boat
from pilothouse.world.wiring.address import parse_address
from pilothouse.world.wiring.can_layout import CanFrame

GNSS = "{driver: nmea, port: COM3}"
BOARD = "{driver: microcontroller, port: COM4}"
THROTTLE = "{signal: throttle, thruster: port, at: 0, scale: 1000}"


def load(folder, *devices, like="small"):
    lines = "".join(f"  - {each}\n" for each in devices)
    (folder / "boat.yaml").write_text(f"format: 1\nlike: {like}\ndevices:\n{lines}")
    return load_boat(str(folder / "boat.yaml"))


@pytest.mark.parametrize("name", ["wamv_nmea", "small_mavlink"])
def test_a_wired_boat_keeps_its_hull_and_survives_being_written_out(name):
    boat = load_boat(name)
    assert boat.dynamics == load_boat(name.partition("_")[0]).dynamics
    assert Boat.model_validate(yaml.safe_load(yaml.safe_dump(boat.model_dump(mode="json")))) == boat


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("/dev/serial/by-id/usb-u:blox", ("serial", "/dev/serial/by-id/usb-u:blox", 0)),
        ("TCP://gnss.local:10110/", ("tcp", "gnss.local", 10110)),
        ("udpin:0.0.0.0:14550", ("udp", "0.0.0.0", 14550)),
        ("udp:2368", ("udp", "", 2368)),
        ("udpout://[::1]:5", ("udpout", "::1", 5)),
    ],
)
def test_ports_as_people_write_them(text, address):
    assert parse_address(text) == address


@pytest.mark.parametrize(
    ("devices", "line", "cause"),
    [
        ([GNSS], 3, "no device drives the thruster 'port'"),
        ([BOARD], 3, "no device gives the boat's position"),
        ([GNSS, "{driver: robotek, port: COM4}"], 5, "did you mean 'roboteq'"),
        ([GNSS, BOARD.replace("COM4", "COM3")], 5, "the port COM3 is already taken"),
        ([GNSS, BOARD, "{driver: roboteq, port: COM5}"], 6, "the thruster 'port' is already taken"),
        ([GNSS, BOARD, "{driver: nmea, port: COM5}"], 6, "the name 'nmea' is already taken"),
        ([GNSS.replace("COM3", "'10.0.0.2:10110'"), BOARD], 4, "is not a port; write one of"),
        ([GNSS, BOARD.replace("}", ", thrusters: [prot]}")], 5, "did you mean 'port'"),
        ([GNSS, BOARD, "{driver: velodyne, scanner: top}"], 6, "there is no scanner 'top'"),
        ([GNSS, BOARD, "{driver: ardusub, port: COM9}"], 3, "no device drives the winch"),
        ([GNSS, BOARD, "{driver: audio, card: x, channels: [1, 2]}"], 6, "each of 4 hydrophones"),
        (
            [GNSS, f"{{driver: can, send: [{{id: 1, signals: [{THROTTLE}]}}]}}"],
            5,
            "throttle of 'starboard'",
        ),
        (
            [GNSS, f"{{driver: can, send: [{{id: 1, signals: [{THROTTLE}, {THROTTLE}]}}]}}"],
            5,
            "byte 0 is used twice",
        ),
        (
            [GNSS, f"{{driver: can, send: [{{id: 1, signals: [{THROTTLE[:-1]}, type: int8}}]}}]}}"],
            5,
            "does not fit",
        ),
    ],
)
def test_a_mistake_in_the_wiring_is_told_with_its_line(tmp_path, devices, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        load(tmp_path, *devices)
    assert raised.value.line == line


def test_a_boat_cannot_be_like_itself_or_swing_pods_with_a_roboteq(tmp_path):
    with pytest.raises(InputError, match="goes round in a circle"):
        load(tmp_path, GNSS, BOARD, like="boat.yaml")
    with pytest.raises(InputError, match="cannot swing the azimuth"):
        load(tmp_path, GNSS, "{driver: roboteq, port: COM4}", like="wamv")


def test_a_can_frame_is_laid_out_as_it_is_described():
    signals = [
        {"signal": "constant", "at": 0, "type": "uint8", "offset": "0xA5"},
        {
            "signal": "throttle",
            "thruster": "port",
            "at": 1,
            "type": "int32",
            "order": "big",
            "scale": 100_000,
        },
        {
            "signal": "angle_deg",
            "thruster": "port",
            "at": 5,
            "type": "uint16",
            "scale": 10,
            "offset": 1800,
        },
        {"signal": "counter", "at": 7, "type": "uint8"},
    ]
    frame, values = (
        CanFrame(id="0x800", signals=signals),
        {"throttle": -0.5, "angle_deg": 45, "counter": 258},
    )
    data = frame.pack(lambda each: values.get(each.signal, 0))
    assert (frame.key, data.hex(" ")) == ((0x800, True), "a5 ff ff 3c b0 ca 08 02")
    assert [value for _, value in frame.unpack(data)] == [0, -0.5, 45, 2]
    assert list(frame.unpack(data[:7])) == []
