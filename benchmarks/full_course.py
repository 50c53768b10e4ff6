"""How much faster than real time a full course runs on one core, and in how much memory."""

import argparse
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path


def run(*options: str) -> tuple[float, float]:
    """Simulated and wall seconds of the installed command, from its start to its exit."""
    command = [str(Path(sys.executable).with_name("pilothouse")), "run", "--json", *options]
    started = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return json.loads(output)["sim_seconds"], time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", default="0:5", metavar="A:B")
    parser.add_argument("--boat", default="wamv")
    parser.add_argument("--sensors", default="objects")
    arguments = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    seeds = range(*map(int, arguments.seeds.split(":")))
    options = ("--boat", arguments.boat, "--sensors", arguments.sensors)
    runs = [run("--seed", str(seed), *options) for seed in seeds]
    speeds = [simulated / wall for simulated, wall in runs]
    overall = sum(simulated for simulated, _ in runs) / sum(wall for _, wall in runs)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    megabytes = peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
    spread = f"{min(speeds):.0f} to {max(speeds):.0f}"
    print(f"{overall:.0f} times real time ({spread}), {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
