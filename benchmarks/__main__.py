"""Runs every benchmark, with the arguments behind the figures in docs/figures.md."""

import argparse
import os
import subprocess
import sys
import time

# Each is set beside a peer or a baseline in the same run.
SPEED = (
    "tree_tick",
    "allocation",
    "planning",
    "lidar_speed race",
    "lidar_speed survey",
    "pings speed",
    "vision_speed",
    "stream_load",
    "console_frames",
    "full_course --seeds 21000:21004",
    "full_course --seeds 21000:21001 --sensors raw",
    "scaling size --seeds 21000:21001",
    "scaling cores --seeds 21000:21012",
    "rig deadlines",
    "stuck_code",
    "stuck_code --rig small_mavlink",
)
TRIALS = (
    "campaign --seeds 26000:26020",
    "campaign bay --seeds 56000:56200",
    "conditions --seeds 54000:54010",
    "narrow_gates --seeds 55000:55050",
    "endurance kills --seeds 23000:23020",
    "endurance soak --seeds 23000:23001",
    "rig mishaps",
    "scheduling --seeds 8900:8960",
    "seamanship --boats wamv wamv_h small --seeds 6000:6020",
    "lidar_accuracy --boats wamv small --seeds 9100:9160",
    "pings accuracy false",
    "vision_accuracy light_code",
    "fit_accuracy --first-seed 200 --seeds 10",
)
# These read other projects' files.
WITH_DATA = ("gate_runs vrx --seeds 6100:6110", "pings real", "vision_accuracy photographs")
GROUPS = {"speed": SPEED, "trials": TRIALS, "data": WITH_DATA}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help=f"{', '.join(GROUPS)}, or a benchmark's name")
    only = parser.parse_args().only
    chosen = [
        (group, line)
        for group, lines in GROUPS.items()
        for line in lines
        if not only or group in only or line.split()[0] in only
    ]
    if not chosen:
        parser.error(f"there is no such group or benchmark: {' '.join(only)}")
    failed = []
    for group, line in chosen:
        print(f"\n## python -m benchmarks.{line}", flush=True)
        if group == "data" and not os.environ.get("PILOTHOUSE_DATA"):
            print("left out, as PILOTHOUSE_DATA is not set")
            continue
        started = time.perf_counter()
        if subprocess.run([sys.executable, "-m", *f"benchmarks.{line}".split()]).returncode:
            failed.append(line)
        print(f"({time.perf_counter() - started:.0f} s)", flush=True)
    sys.exit(f"failed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
