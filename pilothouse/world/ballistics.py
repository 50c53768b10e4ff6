"""The flight of a racquetball through moving air."""

import math
from itertools import pairwise
from typing import NamedTuple

from pilothouse.world.beliefs import Motion
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.payloads import Turret

BALL_RADIUS = 0.0285
_BALL_MASS = 0.04
_GRAVITY = 9.81
# Half of air's density, times a sphere's drag coefficient and area, over the mass.
_DRAG = 0.5 * 1.2 * 0.47 * math.pi * BALL_RADIUS**2 / _BALL_MASS
_STEP_SECONDS = 0.02


class Ball(NamedTuple):
    north: float
    east: float
    height: float
    velocity_north: float
    velocity_east: float
    climb: float

    @property
    def point(self) -> Point:
        return Point(self.north, self.east)


def launch(turret: Turret, deck: Motion, pan: float, tilt: float) -> Ball:
    """A ball leaves with the deck's velocity added to the muzzle's."""
    level = turret.muzzle_speed * math.cos(tilt)
    velocity = Pose(0.0, 0.0, deck.heading).to_world(
        level * math.cos(pan) + deck.surge - deck.yaw_rate * turret.right,
        level * math.sin(pan) + deck.sway + deck.yaw_rate * turret.forward,
    )
    muzzle = deck.pose.to_world(turret.forward, turret.right)
    return Ball(*muzzle, turret.height, *velocity, turret.muzzle_speed * math.sin(tilt))


def flight(ball: Ball, wind: Point) -> list[Ball]:
    """Every step of it, until the ball is in the water."""
    steps = [ball]
    north, east, height, u, v, climb = ball
    while height >= 0:
        air_u, air_v = u - wind.north, v - wind.east
        slowing = _DRAG * math.hypot(air_u, air_v, climb) * _STEP_SECONDS
        du, dv, dw = -slowing * air_u, -slowing * air_v, -slowing * climb - _GRAVITY * _STEP_SECONDS
        north += (u + du / 2) * _STEP_SECONDS
        east += (v + dv / 2) * _STEP_SECONDS
        height += (climb + dw / 2) * _STEP_SECONDS
        u, v, climb = u + du, v + dv, climb + dw
        steps.append(Ball(north, east, height, u, v, climb))
    return steps


def strike(steps: list[Ball], plane: Pose) -> tuple[float, float] | None:
    """Where a flight meets the front of an upright plane: how far to its right, and how high."""
    was_ahead, was_aside = plane.to_body(steps[0].point)
    for before, ball in pairwise(steps):
        ahead, aside = plane.to_body(ball.point)
        if was_ahead > 0 >= ahead:
            share = was_ahead / (was_ahead - ahead)
            height = before.height + share * (ball.height - before.height)
            return was_aside + share * (aside - was_aside), height
        was_ahead, was_aside = ahead, aside
    return None
