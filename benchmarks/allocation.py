"""Thrust allocation beside scipy's SLSQP, on the same cost, bounds and demands."""

import random
import time

import numpy as np
from scipy.optimize import minimize

from pilothouse.control.allocation import solver
from pilothouse.control.allocation.allocator import PRIORITIES, Allocator, Wrench
from pilothouse.world.boat_file import load_boat


def problems(allocator: Allocator, count: int, seed: int = 0) -> list[tuple]:
    """The solver's arguments: demands up to half as much again as the boat can give."""
    chance, thrusters = random.Random(seed), len(allocator.table)
    weights = allocator.weights(PRIORITIES)
    low, high = allocator.bounds[:, thrusters:]
    made = []
    for _ in range(count):
        size = 1.5 * chance.random() ** 2
        scales = 1 / allocator.weights(Wrench(1.0, 2.0, 2.0))
        demand = np.array([size * chance.uniform(-scale, scale) for scale in scales])
        angles = np.array([chance.uniform(*ends) for ends in zip(low, high, strict=True)])
        made.append((allocator.bounds, allocator.table, demand, weights, angles))
    return made


def slsqp(bounds, *arguments) -> np.ndarray:
    """From rest at the present angles, with the compiled cost, so that scipy has every help."""
    start = np.concatenate([np.zeros(len(arguments[-1])), arguments[-1]])
    options = {"ftol": 1e-10, "maxiter": 200}
    return minimize(solver.cost, start, arguments, "SLSQP", bounds=bounds.T, options=options).x


def timed(solve, cases: list[tuple]) -> tuple[float, np.ndarray]:
    solve(*cases[0])
    started = time.perf_counter()
    answers = [solve(*case) for case in cases]
    seconds = (time.perf_counter() - started) / len(cases)
    costs = [solver.cost(x, *case[1:]) for x, case in zip(answers, cases, strict=True)]
    return seconds, np.array(costs)


def main() -> None:
    for boat in ("wamv", "wamv_x", "wamv_t", "small"):
        cases = problems(Allocator(load_boat(boat)), 500)
        (ours, our_costs), (theirs, their_costs) = timed(solver.solve, cases), timed(slsqp, cases)
        ratios = our_costs / their_costs
        print(
            f"{boat:7} ours {ours * 1e6:5.0f} µs  SLSQP {theirs * 1e6:6.0f} µs  "
            f"{theirs / ours:4.0f} times faster  cost against SLSQP's: "
            f"worst {ratios.max():.4f}, lower by over 1% in {np.mean(ratios < 0.99):.0%}"
        )


if __name__ == "__main__":
    main()
