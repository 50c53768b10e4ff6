"""The small boat through two gates that it barely fits, in wind and current from any side."""

import argparse
import random
import tempfile
from multiprocessing import Pool
from pathlib import Path

import yaml

from benchmarks.campaign import sail, summary
from pilothouse.runtime.choices import Choices


def write_course(folder: Path, seed: int, width: float) -> Path:
    """Half the courses have the full 8 m/s of wind and 0.3 m/s of current, which act together."""
    chance = random.Random(seed)
    wind_from, strength = 45 * chance.randrange(8), chance.choice([1, 1, 0.7, 0.3])
    buoys = [
        {"id": f"{color}{north}", "kind": "marker", "color": color, "radius": 0.2}
        | {"north": north, "east": middle + side * width / 2}
        for north, middle in ((6, 0), (16, chance.uniform(-1, 1)))
        for color, side in (("red", -1), ("green", 1))
    ]
    course = {
        "format": 1,
        "origin": {"lat": 21.3, "lon": -157.9},
        "start": {"north": chance.uniform(-2, 2), "east": chance.uniform(-3, 3)},
        "fence": [[-8, -12], [-8, 12], [30, 12], [30, -12]],
        "time_limit": 180,
        "wind": {"speed": 8 * strength, "from_deg": wind_from},
        "current": {"speed": 0.3 * strength, "toward_deg": (wind_from + 180) % 360},
        "objects": buoys,
        "tasks": [
            {"task": "navigation_gates", "gates": [["red6", "green6"], ["red16", "green16"]]}
        ],
    }
    path = folder / f"{seed}.yaml"
    path.write_text(yaml.safe_dump(course))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--width", type=float, default=1.8, help="between the buoys' centres")
    parser.add_argument("--seeds", default="0:20", metavar="A:B")
    given = parser.parse_args()
    seeds = range(*map(int, given.seeds.split(":")))
    with Pool() as pool, tempfile.TemporaryDirectory() as folder:
        courses = {seed: write_course(Path(folder), seed, given.width) for seed in seeds}
        for conditions in ("clean", "field"):
            runs = [
                Choices(path, seed=seed, boat="small", conditions=conditions)
                for seed, path in courses.items()
            ]
            print(f"{conditions}: {summary(pool.map(sail, runs, 1))}", flush=True)


if __name__ == "__main__":
    main()
