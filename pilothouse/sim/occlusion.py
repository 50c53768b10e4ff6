"""Works out which things are hidden behind others."""

import math

from pilothouse.world.compiled import Floats, compiled

# A thing hides another only if it is at least this share of the other's height, and of its
# width in the view.
_LEAST_SHARE = 0.5


@compiled
def is_hidden(
    eye: tuple[float, float],
    place: tuple[float, float],
    radius: float,
    height: float,
    positions: Floats,
    radii: Floats,
    heights: Floats,
    walls: Floats,
) -> bool:
    """The arrays describe what may be in the way. A row of `walls` is the two ends of one."""
    north, east = place[0] - eye[0], place[1] - eye[1]
    distance = max(1e-6, math.hypot(north, east))
    for row in range(len(radii)):
        x, y = positions[row, 0] - eye[0], positions[row, 1] - eye[1]
        along, aside = (x * north + y * east) / distance, (y * north - x * east) / distance
        in_the_way = abs(aside) < radii[row] and 0 < along < distance - radii[row] - 1e-6
        large = radii[row] * distance > _LEAST_SHARE * radius * along
        if in_the_way and large and heights[row] > _LEAST_SHARE * height:
            return True
    for row in range(len(walls)):
        x, y = walls[row, 0] - eye[0], walls[row, 1] - eye[1]
        run_x, run_y = walls[row, 2] - walls[row, 0], walls[row, 3] - walls[row, 1]
        cross = north * run_y - east * run_x
        if cross and 0 < (x * run_y - y * run_x) / cross < 1 >= (x * east - y * north) / cross >= 0:
            return True
    return False
