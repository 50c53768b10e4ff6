"""The vessel model: how a hull answers its thrusters, in surge, sway and yaw."""

import math

import numpy as np

from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.vessel import Boat, Dynamics

INERTIA, LINEAR_DRAG, QUADRATIC_DRAG, WINDAGE = range(4)
FORWARD, RIGHT, MAX_FORWARD, MAX_REVERSE, INFLOW_LOSS = range(5)


def hull_table(dynamics: Dynamics) -> Floats:
    """Rows INERTIA to WINDAGE, a column an axis: the form that compiled code reads."""
    rows = (dynamics.linear_drag, dynamics.quadratic_drag, dynamics.windage)
    return np.array([dynamics.inertia, *(row.values for row in rows)])


def thruster_table(boat: Boat) -> Floats:
    """A row a thruster, with columns FORWARD to INFLOW_LOSS."""
    return np.array(
        [
            (t.forward, t.right, t.max_forward, t.max_reverse, 1 / (t.zero_thrust_speed or np.inf))
            for t in boat.thrusters
        ]
    )


@compiled
def acceleration(
    hull: Floats, u: float, v: float, r: float, force_x: float, force_y: float, moment: float
) -> tuple[float, float, float]:
    """Body-axis accelerations, given velocity through the water: Coriolis terms and drag."""
    mass_x, mass_y, inertia = hull[INERTIA, 0], hull[INERTIA, 1], hull[INERTIA, 2]
    drag_x = (hull[LINEAR_DRAG, 0] + hull[QUADRATIC_DRAG, 0] * abs(u)) * u
    drag_y = (hull[LINEAR_DRAG, 1] + hull[QUADRATIC_DRAG, 1] * abs(v)) * v
    drag_yaw = (hull[LINEAR_DRAG, 2] + hull[QUADRATIC_DRAG, 2] * abs(r)) * r
    return (
        (force_x + mass_y * v * r - drag_x) / mass_x,
        (force_y - mass_x * u * r - drag_y) / mass_y,
        (moment - (mass_y - mass_x) * u * v - drag_yaw) / inertia,
    )


@compiled
def inflow_loss(thruster: Floats, sign: float, angle: float, u: float, v: float, r: float) -> float:
    """`k` in the open-water propeller law `thrust = bollard - k * sqrt(bollard)`.

    Shaft speed goes as the root of bollard thrust, and the thrust coefficient falls linearly with
    advance ratio. Water flowing the other way earns nothing.
    """
    inflow = (u - r * thruster[RIGHT]) * math.cos(angle)
    inflow += (v + r * thruster[FORWARD]) * math.sin(angle)
    limit = thruster[MAX_FORWARD] if sign >= 0 else thruster[MAX_REVERSE]
    return float(max(0.0, sign * inflow) * thruster[INFLOW_LOSS] * math.sqrt(limit))


@compiled
def thrust_wrench(
    thrusters: Floats, bollard: Floats, angles: Floats, u: float, v: float, r: float
) -> tuple[float, float, float]:
    """The force and moment of all thrusters together."""
    force_x = force_y = moment = 0.0
    for index in range(len(bollard)):
        sign, size = math.copysign(1.0, bollard[index]), abs(bollard[index])
        loss = inflow_loss(thrusters[index], sign, angles[index], u, v, r)
        thrust = sign * max(0.0, size - loss * math.sqrt(size))
        x, y = thrust * math.cos(angles[index]), thrust * math.sin(angles[index])
        force_x += x
        force_y += y
        moment += thrusters[index, FORWARD] * y - thrusters[index, RIGHT] * x
    return force_x, force_y, moment
