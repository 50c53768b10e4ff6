"""Counts how far the boat has gone round something."""

import math

from pilothouse.sim.referee.rule import Moment
from pilothouse.world.geometry import wrap

# VRX cuts the circle into eight, and starts again when a cut is crossed backwards.
_MOST_BACKSLIDING = math.tau / 8


def completes_lap(
    laps: dict[str, list[float]], element_id: str, moment: Moment, clockwise: bool, reach: float
) -> bool:
    """Keeps the angle swept, and the most that it has been, in `laps`. Leaving starts it again."""
    centre = moment.scene.where(element_id)
    if centre.distance_to(moment.pose.point) > reach:
        laps.pop(element_id, None)
        return False
    before = moment.scene.was(element_id).bearing_to(moment.before.point)
    turn = wrap(centre.bearing_to(moment.pose.point) - before)
    swept, most = laps.get(element_id, (0.0, 0.0))
    swept = max(0.0, swept + (turn if clockwise else -turn))
    over = swept >= math.tau or swept < most - _MOST_BACKSLIDING
    laps[element_id] = [0.0, 0.0] if over else [swept, max(most, swept)]
    return swept >= math.tau
