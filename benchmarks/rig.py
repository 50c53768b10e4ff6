"""The whole stack on emulated devices, in real time: missed deadlines, and how soon it is safe."""

import argparse
import json
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import httpx
import yaml
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from benchmarks.sea import OPEN_WATER

CONSOLES = 5
MISHAPS = {
    "wamv_nmea": "--unplug gnss@5:8 --garble board@12:14 --kill lidar@19 --kill vision@27"
    " --garble gnss@34:36",
    "small_mavlink": "--unplug autopilot@4:6 --garble autopilot@12:14 --kill lidar@20",
}


def gates(spacing, width):
    """A course's fields: two gates due north, in a cross wind."""
    objects = [
        {
            "id": f"{color}{row}",
            "kind": "marker",
            "color": color,
            "north": row * spacing,
            "east": side * width / 2,
        }
        for row in (1, 2)
        for color, side in (("red", -1), ("green", 1))
    ]
    task = {"task": "navigation_gates", "gates": [["red1", "green1"], ["red2", "green2"]]}
    return {"objects": objects, "tasks": [task], "wind": {"speed": 4, "from_deg": 90}}


def watch(port, stopping, counts):
    """As a console does with its cameras showing."""
    url = f"127.0.0.1:{port}/api"
    while not stopping.wait(0.2):
        with (
            suppress(OSError, httpx.HTTPError, WebSocketException),
            connect(f"ws://{url}/stream", proxy=None) as stream,
            httpx.Client(trust_env=False) as http,
        ):
            for _ in stream:
                stream.send("ack")
                counts.append(http.get(f"http://{url}/frame?camera=bow").status_code)


def sail(folder, options, consoles=0):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    stopping, frames = threading.Event(), []
    for _ in range(consoles):
        threading.Thread(target=watch, args=(port, stopping, frames), daemon=True).start()
    words = [
        "rig",
        *options.split(),
        "--port",
        str(port),
        "--log-dir",
        f"log{time.time_ns()}",
        "--json",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "pilothouse", *words], cwd=folder, capture_output=True, text=True
    )
    stopping.set()
    if not done.stdout:
        sys.exit(done.stderr)
    return json.loads(done.stdout) | {"frames": frames.count(200)}


def deadlines(folder, seconds):
    (folder / "blind.yaml").write_text(
        f"format: 1\ntime_limit: {seconds}\nsafety: {{vital_sensors: []}}"
    )
    (folder / "timed.yaml").write_text(f"format: 1\ntime_limit: {seconds}")
    devices = "[{driver: nmea, port: /dev/a}, {driver: microcontroller, port: /dev/b}]"
    (folder / "bare.yaml").write_text(f"format: 1\nlike: wamv\ndevices: {devices}")
    tasks = "--seed 3 --tasks scan_the_code,docking,obstacle_field"
    idle = sail(folder, f"--boat bare.yaml --mission blind.yaml {tasks}")["loop"]
    result = sail(folder, f"--boat wamv_nmea --mission timed.yaml {tasks}", CONSOLES)
    busy = result["loop"]
    for name, loop in (
        ("no perception or console", idle),
        (f"LiDAR, vision and {CONSOLES} consoles", busy),
    ):
        missed = f"{loop['missed']} of {loop['beats']} deadlines missed"
        print(f"{name}: {missed}, the slowest step {1000 * loop['slowest']:.0f} ms")
    print(f"the slowest step takes {busy['slowest'] / idle['slowest']:.1f} times as long")
    print(f"{result['frames']} frames were served")


def mishaps(folder):
    for boat, course in (("wamv_nmea", gates(25, 10)), ("small_mavlink", gates(14, 3))):
        (folder / "c.yaml").write_text(
            yaml.safe_dump({"format": 1, "time_limit": 120} | OPEN_WATER | course)
        )
        for options in (MISHAPS[boat], "--kill executive@5"):
            result = sail(folder, f"c.yaml --boat {boat} {options}")
            print(boat, {name: result[name] for name in ("score", "seconds", "collisions")})
            for each in result["mishaps"]:
                print("   ", {name: value for name, value in each.items() if value is not None})


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trial", choices=("deadlines", "mishaps"))
    parser.add_argument("--seconds", type=int, default=120)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.trial == "deadlines":
            deadlines(Path(folder), arguments.seconds)
        else:
            mishaps(Path(folder))


if __name__ == "__main__":
    main()
