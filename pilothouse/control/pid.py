"""The velocity and heading loops. Their gains come from the boat's model, by LQR."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_continuous_are

from pilothouse.control.allocation.allocator import Wrench
from pilothouse.control.limits import Limits
from pilothouse.world.beliefs import Motion, Push
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.vessel import Boat, Dynamics

SURGE, SWAY, YAW = range(3)
_SCHEDULE_POINTS = 6
_UNWIND_SECONDS = 0.5


class Setpoint(NamedTuple):
    """Body velocities. No `sway` lets the boat slide; no `heading` follows `yaw_rate` alone."""

    surge: float
    sway: float | None
    heading: float | None
    yaw_rate: float = 0.0
    acceleration: float = 0.0


def lqr_gains(inertia: float, damping: float, costs: list[float]) -> Floats:
    """Gains for a chain of integrators that ends in a damped velocity, per unit of inertia."""
    system = np.eye(len(costs), k=1)
    system[-1, -1] = -damping / inertia
    drive = np.eye(len(costs))[:, -1:]
    gains: Floats = inertia * solve_continuous_are(system, drive, np.diag(costs), np.eye(1))[-1]
    return gains


class Loop:
    """One axis: gains scheduled on speed, a rate-limited target, and anti-windup."""

    def __init__(self, dynamics: Dynamics, axis: int, bandwidth: float, top_speed: float) -> None:
        self._dynamics = dynamics
        self._axis = axis
        self._inertia = dynamics.inertia[axis]
        self._top_speed = top_speed
        squared = bandwidth**2
        # Costs of the integral, of heading error where there is one, and of velocity error.
        costs = (
            [squared**3 / 400, squared**2 * 0.8, squared]
            if axis == YAW
            else [squared**2 / 100, squared]
        )
        linear, quadratic = dynamics.linear_drag.values[axis], dynamics.quadratic_drag.values[axis]
        self._schedule = [
            (*lqr_gains(self._inertia, damping, costs).tolist(), damping)
            for damping in linear + 2 * quadratic * np.linspace(0, top_speed, _SCHEDULE_POINTS)
        ]
        self.stiffness = 1.0
        self.reset(0.0)

    def reset(self, velocity: float) -> None:
        self.target = velocity
        self.integral = 0.0

    def gains(self, velocity: float) -> tuple[float, ...]:
        share = min(1.0, abs(velocity) / self._top_speed)
        scheduled = self._schedule[round(share * (_SCHEDULE_POINTS - 1))]
        if self.stiffness == 1:
            return scheduled
        return (*(self.stiffness * gain for gain in scheduled[:-1]), scheduled[-1])

    def outer_gain(self, velocity: float) -> float:
        """The heading gain, as the yaw rate that it amounts to once drag is fed forward."""
        _, proportional, derivative, damping = self.gains(velocity)
        return proportional / (derivative + damping)

    def effort(self, wanted: float, velocity: float, error: float, most: float, dt: float) -> float:
        """`error` is what to integrate; `most` is the effort that limits the target's rate."""
        gains = self.gains(velocity)
        step = most / self._inertia * dt
        self.target += min(step, max(-step, wanted - self.target))
        self.integral += gains[0] * error * dt
        feedback = gains[-2] * (self.target - velocity)
        return self._dynamics.drag(self._axis, self.target) + feedback + self.integral

    def unwind(self, shortfall: float, dt: float) -> None:
        """Gives back what the thrusters could not deliver, but never winds up the other way."""
        if shortfall * self.integral > 0:
            spare = min(abs(self.integral), abs(shortfall) * dt / _UNWIND_SECONDS)
            self.integral -= math.copysign(spare, self.integral)


class VelocityController:
    def __init__(self, boat: Boat, limits: Limits, delay: float) -> None:
        """`delay` is the seconds from a change in the motion until the drive starts to answer."""
        self._dynamics = boat.dynamics
        lag = max(thruster.lag for thruster in boat.thrusters) + delay
        swing = 0.15 if any(thruster.azimuth for thruster in boat.thrusters) else 0.0
        self.bandwidth = 0.6 / (lag + swing)
        self.loops = (
            Loop(boat.dynamics, SURGE, self.bandwidth, limits.cruise_speed),
            Loop(boat.dynamics, SWAY, self.bandwidth, limits.cruise_speed / 2),
            Loop(boat.dynamics, YAW, 1.4 * self.bandwidth, limits.yaw_rate),
        )

    @property
    def turn_gain(self) -> float:
        """Radians a second asked for, for each radian off the heading."""
        return self.loops[YAW].outer_gain(0.0)

    def reset(self, motion: Motion) -> None:
        for loop, velocity in zip(self.loops, motion[3:6], strict=True):
            loop.reset(velocity)

    def demand(
        self, wanted: Setpoint, motion: Motion, push: Push, limits: Limits, dt: float
    ) -> Wrench:
        surge, sway, yaw = self.loops
        mass_x, mass_y, _ = self._dynamics.inertia
        u, v, r = motion.surge, motion.sway, motion.yaw_rate
        push_x, push_y = Pose(0.0, 0.0, motion.heading).to_body(Point(push.north, push.east))
        force_x = surge.effort(wanted.surge, u, _small(wanted.surge - u), 3 * limits.most.surge, dt)
        force_x += mass_x * wanted.acceleration - mass_y * v * r - push_x
        force_y = 0.0
        if wanted.sway is None:
            sway.reset(v)
        else:
            force_y = sway.effort(wanted.sway, v, _small(wanted.sway - v), 3 * limits.most.sway, dt)
            force_y += mass_x * u * r - push_y
        rate, error = wanted.yaw_rate, 0.0
        if wanted.heading is not None:
            error = wrap(wanted.heading - motion.heading)
            rate += error * yaw.outer_gain(r)
        rate = min(1.3 * limits.yaw_rate, max(-1.3 * limits.yaw_rate, rate))
        moment = yaw.effort(rate, r, _small(error), 3 * limits.most.yaw, dt)
        return Wrench(force_x, force_y, moment + (mass_y - mass_x) * u * v - push.yaw)

    def unwind(self, demand: Wrench, reachable: Wrench, dt: float) -> None:
        for loop, asked, got in zip(self.loops, demand, reachable, strict=True):
            loop.unwind(asked - got, dt)


def _small(error: float) -> float:
    """Only a small error is a steady one; integrating a manoeuvre would overshoot."""
    return error if abs(error) < 0.15 else 0.0
