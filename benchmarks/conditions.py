"""Full courses with one of the field's errors at a time, to show which sensor is worth buying."""

import argparse
from multiprocessing import Pool

from benchmarks.campaign import sail
from pilothouse.runtime.choices import Choices
from pilothouse.sim.conditions import ERRORS


def row(title: str, runs: list[dict]) -> str:
    share = sum(run["score"] / run["max_score"] for run in runs) / len(runs)
    tasks = [task for run in runs for task in run["tasks"] if "score" in task]
    boasts = sum(e["expected_score"] >= e["max_score"] > 2 * e["score"] for e in tasks)
    touched = sum(run["collisions"] > 0 for run in runs)
    breached = sum(run["fence_breaches"] > 0 for run in runs)
    seconds = sum(run["sim_seconds"] for run in runs) / len(runs)
    return f"{title:<18}{share:>7.1%}{touched:>9}{breached:>7}{seconds:>9.0f}{boasts:>11}"


def main() -> None:
    names = ["clean", *ERRORS, "field"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("errors", nargs="*", default=names, help=", ".join(names))
    parser.add_argument("--without", action="store_true", help="all errors but that one instead")
    parser.add_argument("--boat", default="wamv")
    parser.add_argument("--seeds", default="0:10", metavar="A:B")
    given = parser.parse_args()
    if unknown := set(given.errors) - set(names):
        parser.error(f"there is no error called {min(unknown)}")
    seeds = range(*map(int, given.seeds.split(":")))
    print("Too hopeful counts the tasks that expected full points and won under half.")
    print(f"{'':<18}{'Points':>7}{'Contact':>9}{'Fence':>7}{'Seconds':>9}{'Too hopeful':>13}")
    with Pool() as pool:
        begun = []
        for name in given.errors:
            title, conditions = name, name
            if given.without and name in ERRORS:
                title, conditions = f"all but {name}", ",".join(set(ERRORS) - {name})
            runs = [Choices(seed=seed, boat=given.boat, conditions=conditions) for seed in seeds]
            begun.append((title, pool.map_async(sail, runs, 1)))
        for title, results in begun:
            print(row(title, results.get()), flush=True)


if __name__ == "__main__":
    main()
