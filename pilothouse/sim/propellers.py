"""Thrust in all four quadrants of shaft and water speed: Healey's model, from Minion's App. L."""

import math

from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.hydrodynamics import FORWARD, INFLOW_LOSS, MAX_FORWARD, MAX_REVERSE, RIGHT

# Our estimates: a blade's greatest lift and drag, and its angle if the pitch equals the diameter.
_MOST_LIFT, _MOST_DRAG, _PITCH = 0.5, 1.0, math.atan(1 / (0.7 * math.pi))


@compiled
def _thrust_coefficient(advance_angle: float) -> float:
    attack = _PITCH - advance_angle
    lift, drag = _MOST_LIFT * math.sin(2 * attack), _MOST_DRAG * math.sin(attack) ** 2
    return lift * math.cos(advance_angle) - drag * math.sin(advance_angle)


@compiled
def four_quadrant_thrust(thruster: Floats, bollard: float, inflow: float) -> float:
    """Speeds are in shares of the blade's at full thrust, which `zero_thrust_speed` fixes."""
    most = thruster[MAX_FORWARD] if bollard >= 0 else thruster[MAX_REVERSE]
    blade = math.copysign(math.sqrt(abs(bollard) / most), bollard) if most else 0.0
    water = inflow * thruster[INFLOW_LOSS] * math.tan(_PITCH)
    coefficient = _thrust_coefficient(math.atan2(water, blade)) / _thrust_coefficient(0.0)
    return float(most * coefficient * (water * water + blade * blade))


@compiled
def four_quadrant_wrench(
    thrusters: Floats, bollard: Floats, angles: Floats, u: float, v: float, r: float
) -> tuple[float, float, float]:
    force_x = force_y = moment = 0.0
    for index in range(len(bollard)):
        forward, right = thrusters[index, FORWARD], thrusters[index, RIGHT]
        cos, sin = math.cos(angles[index]), math.sin(angles[index])
        inflow = (u - r * right) * cos + (v + r * forward) * sin
        thrust = four_quadrant_thrust(thrusters[index], bollard[index], inflow)
        force_x, force_y = force_x + thrust * cos, force_y + thrust * sin
        moment += thrust * (forward * sin - right * cos)
    return force_x, force_y, moment
