"""Fills, carves and wears the cells of the structures' grid.

`life` has a layer of low cells and one of tall, and `north` and `east` are its corner's.
"""

import math

import numpy as np

from pilothouse.perception.lidar.candidates import Flags
from pilothouse.perception.lidar.clusters import TALL_HEIGHT, Labels
from pilothouse.perception.lidar.placing import EAST, HEIGHT, NORTH
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.raw_messages import Singles

LOW, TALL = 0, 1
# Foam lies lower than this.
LOWEST_PART = 0.15
# A return lower than this is from a wall and not a deck.
_WALL_BELOW = 0.2
_CARVE, _CARVE_WITHIN = 1.0, 18.0


@compiled
def mark_touching(
    returns: Floats,
    labels: Labels,
    count: int,
    attached: np.ndarray,
    north: float,
    east: float,
    cell: float,
) -> Flags:
    touching = np.zeros(count, dtype=np.bool_)
    for index in range(len(returns)):
        if labels[index] < 0 or touching[labels[index]]:
            continue
        row, column = (returns[index, NORTH] - north) / cell, (returns[index, EAST] - east) / cell
        if 0 <= row < len(attached) and 0 <= column < len(attached):
            touching[labels[index]] = attached[int(row), int(column)]
    return touching


@compiled
def carve(
    returns: Floats,
    labels: Labels,
    chosen: Flags,
    boat_north: float,
    boat_east: float,
    life: Singles,
    north: float,
    east: float,
    cell: float,
) -> None:
    """Empties the cells just before a near wall, which older and worse poses had filled."""
    for index in range(0, len(returns), 2):
        if labels[index] < 0 or not chosen[labels[index]] or returns[index, HEIGHT] > _WALL_BELOW:
            continue
        back_north, back_east = boat_north - returns[index, NORTH], boat_east - returns[index, EAST]
        distance = math.sqrt(back_north**2 + back_east**2)
        for step in range(1, int(_CARVE / cell) if _CARVE < distance < _CARVE_WITHIN else 0):
            row = (returns[index, NORTH] - north) / cell + step * back_north / distance
            column = (returns[index, EAST] - east) / cell + step * back_east / distance
            if 0 <= row < len(life) and 0 <= column < len(life):
                life[int(row), int(column)] = 0.0


@compiled
def paint(
    returns: Floats,
    labels: Labels,
    chosen: Flags,
    boat_north: float,
    boat_east: float,
    life: Singles,
    used: Labels,
    north: float,
    east: float,
    cell: float,
) -> None:
    for index in range(len(returns)):
        if labels[index] < 0 or not chosen[labels[index]]:
            continue
        height = returns[index, HEIGHT]
        # Close to, heights are sure enough to tell foam and glints from a wall.
        square = (returns[index, NORTH] - boat_north) ** 2 + (returns[index, EAST] - boat_east) ** 2
        if height < LOWEST_PART and square < _CARVE_WITHIN**2:
            continue
        row = math.floor((returns[index, NORTH] - north) / cell)
        column = math.floor((returns[index, EAST] - east) / cell)
        if 0 <= row < life.shape[1] and 0 <= column < life.shape[2]:
            life[TALL if height > TALL_HEIGHT else LOW, row, column] = 1.0
            used[0], used[1] = min(used[0], row), max(used[1], row)
            used[2], used[3] = min(used[2], column), max(used[3], column)


@compiled
def wear_out(
    life: Singles,
    used: Labels,
    boat_row: float,
    boat_column: float,
    band: tuple[float, float],
    wear: tuple[float, float],
) -> None:
    for layer in range(2):
        for row in range(used[0], used[1] + 1):
            for column in range(used[2], used[3] + 1):
                if life[layer, row, column] > 0:
                    square = (row - boat_row) ** 2 + (column - boat_column) ** 2
                    if band[0] ** 2 < square < band[1] ** 2:
                        life[layer, row, column] -= wear[layer]
