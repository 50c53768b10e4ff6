"""Steers a chase boat: it keeps its distance from our boat, and keeps off everything else."""

import math

from pilothouse.world.compiled import Floats, compiled

# It lies still while the distance is within this share of the one that it keeps.
_CONTENT = 0.25
_ROOM_IN_RADII = 4.0


@compiled
def chase_velocity(
    row: int,
    positions: Floats,
    radii: Floats,
    walls: Floats,
    boat: tuple[float, float],
    distance: float,
    speed: float,
) -> tuple[float, float]:
    """`row` is its own in `positions` and `radii`. A row of `walls` is the two ends of one."""
    here, room = complex(positions[row, 0], positions[row, 1]), _ROOM_IN_RADII * radii[row]
    toward = complex(boat[0], boat[1]) - here
    beyond = abs(toward) / distance - 1
    urge = math.copysign(min(1.0, max(0.0, abs(beyond) / _CONTENT - 1)), beyond)
    steer = urge * toward / max(1e-6, abs(toward))
    for other in range(len(radii) + len(walls)):
        if other < len(radii):
            place, size = complex(positions[other, 0], positions[other, 1]), radii[other]
        else:
            wall = walls[other - len(radii)]
            start, run = complex(wall[0], wall[1]), complex(wall[2] - wall[0], wall[3] - wall[1])
            place, size = start + run * min(1.0, max(0.0, ((here - start) / run).real)), 0.0
        gap = abs(here - place) - size - radii[row]
        if other != row and gap < room:
            # Partly sideways, so that it goes round a thing and does not stop behind it.
            away = (here - place) / max(1e-6, abs(here - place)) * complex(1.0, 0.5 * abs(urge))
            steer += 2 * (1 - gap / room) * away
    steer *= speed / max(1.0, abs(steer))
    return steer.real, steer.imag
