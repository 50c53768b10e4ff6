"""A whole plan, timed trajectory included, beside networkx's A* on the same 400 by 400 map.

networkx gets the map's cells as a ready-made 8-connected graph, whose building is not timed.
"""

import math
import random
import time

import networkx as nx
import numpy as np

from pilothouse.control.allocation.allocator import Allocator
from pilothouse.control.clearance import hull_discs
from pilothouse.control.limits import work_out_limits
from pilothouse.control.obstacles import fixed_obstacles
from pilothouse.control.planning import field
from pilothouse.control.planning.planner import Request, plan
from pilothouse.world.area import Area, Zone
from pilothouse.world.beliefs import MappedObject, Motion, World
from pilothouse.world.boat_file import load_boat
from pilothouse.world.geometry import Point

CELLS, BUOYS, MAPS = 400, 400, 5
BOAT = load_boat("wamv")
LIMITS = work_out_limits(BOAT, Allocator(BOAT))
CELL = LIMITS.beam / 3  # The planner's own.
START, GOAL = (12, 12), (CELLS - 13, CELLS - 13)


def chart(seed: int, piers: bool) -> World:
    """Piers force a long way round, so that the whole map has to be searched."""
    chance, side = random.Random(seed), (CELLS - 1) * CELL
    ends = [Point(row * CELL, column * CELL) for row, column in (START, GOAL)]
    places = [Point(chance.uniform(0, side), chance.uniform(0, side)) for _ in range(BUOYS)]
    objects = {
        index: MappedObject(index, *place, chance.uniform(0.3, 3.0))
        for index, place in enumerate(places)
        if min(map(place.distance_to, ends)) > 12
    }
    fence = tuple(map(Point._make, [(0, 0), (0, side), (side, side), (side, 0)]))
    lines = [((0.35, 0), (0.35, 0.8)), ((0.65, 0.2), (0.65, 1))] if piers else []
    zones = tuple(
        Zone("pier", tuple(Point(x * side, y * side) for x, y in line), 2.0) for line in lines
    )
    return World(Area(fence, zones), motion=Motion(*ends[0], math.pi / 4), objects=objects)


def graph_of(world: World) -> nx.Graph:
    half_beam = hull_discs(LIMITS.length, LIMITS.beam)[0]
    capsules = fixed_obstacles(world).capsules
    gaps = field.gap_grid(capsules, CELLS, CELLS, CELL, half_beam + LIMITS.margin)
    margins = (LIMITS.margin, LIMITS.least_margin)
    prices = field.price_grid(gaps, CELL, half_beam, margins, np.zeros(3)).tolist()
    graph = nx.Graph()
    for row, column in np.argwhere(np.array(prices) < field.CLOSED).tolist():
        for down, across in ((0, 1), (1, -1), (1, 0), (1, 1)):
            if (other := prices[row + down][column + across]) < field.CLOSED:
                weight = math.hypot(down, across) * (prices[row][column] + other) / 2
                graph.add_edge((row, column), (row + down, column + across), weight=weight)
    return graph


def best_of_three(work, *arguments):
    seconds = []
    for _ in range(3):
        started = time.perf_counter()
        answer = work(*arguments)
        seconds.append(time.perf_counter() - started)
    return min(seconds), answer


def length_of(points) -> float:
    return float(np.hypot(*np.diff(points, axis=0).T).sum())


def compare(piers: bool) -> None:
    totals = np.zeros(2)
    for seed in range(MAPS):
        world = chart(seed, piers)
        goal = Point(GOAL[0] * CELL, GOAL[1] * CELL)
        ours, trajectory = best_of_three(plan, Request(world, LIMITS, goal, 2.0, tolerance=1.0))
        theirs, cells = best_of_three(nx.astar_path, graph_of(world), START, GOAL, math.dist)
        totals += (ours, theirs)
        print(
            f"map {seed}: ours {ours * 1e3:5.1f} ms, {length_of(trajectory.poses[:, :2]):.0f} m  "
            f"networkx {theirs * 1e3:4.0f} ms, {CELL * length_of(cells):.0f} m  "
            f"{theirs / ours:3.0f} times faster"
        )
    print(f"{'with piers' if piers else 'buoys only'}: {totals[1] / totals[0]:.0f} times faster")


if __name__ == "__main__":
    compare(piers=False)
    compare(piers=True)
