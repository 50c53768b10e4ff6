"""The boat's true motion in wind, current and waves."""

import math
import random

import numpy as np

from pilothouse.sim.course import Course
from pilothouse.sim.noise import GaussMarkov
from pilothouse.sim.propellers import four_quadrant_wrench
from pilothouse.world.beliefs import Motion
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.hydrodynamics import (
    INERTIA,
    LINEAR_DRAG,
    QUADRATIC_DRAG,
    WINDAGE,
    acceleration,
    hull_table,
    thrust_wrench,
    thruster_table,
)
from pilothouse.world.vessel import Boat

_LONGEST_SUBSTEP = 0.01


class SimHull:
    def __init__(self, boat: Boat, course: Course, chance: random.Random, seed: int = 0) -> None:
        errors, lasting = boat.drive_errors, random.Random(f"{seed}/hull")
        self._strength, mass, drag = (1 + errors.mismatch * lasting.uniform(-1, 1) for _ in "tmd")
        self._four_quadrant = errors.four_quadrant
        self._hull = hull_table(boat.dynamics)
        self._hull[INERTIA] *= mass
        self._hull[[LINEAR_DRAG, QUADRATIC_DRAG]] *= drag
        self.mass = mass * boat.dynamics.mass
        self._thrusters = thruster_table(boat)
        self._wind = wind = course.wind
        gust = wind.speed / 4 if wind.gust is None else wind.gust
        self._gust = GaussMarkov(chance, gust, wind.gust_time)
        self.wind_speed = wind.speed
        toward = math.radians(course.current.toward_deg)
        self.current = Point(0.0, 0.0).moved(toward, course.current.speed)
        self.place(Motion(*course.start.pose))

    @property
    def wind(self) -> Point:
        """The air's velocity."""
        return Point(0.0, 0.0).moved(math.radians(self._wind.from_deg), -self.wind_speed)

    def place(self, motion: Motion) -> None:
        self.motion = motion
        ahead, abeam = Pose(0.0, 0.0, motion.heading).to_body(self.current)
        # The equations keep their still-water form in velocity through the water.
        through_water = (motion.surge - ahead, motion.sway - abeam, motion.yaw_rate)
        self._state = np.array([*motion.pose, *through_water], dtype=np.float64)

    def step(
        self,
        dt: float,
        thrust: list[float],
        angles: list[float],
        waves: tuple[float, float, float] = (0.0, 0.0, 0.0),
    ) -> None:
        """`waves` is their force forward and to starboard, and their moment."""
        self.wind_speed = max(0.0, self._wind.speed + self._gust.step(dt))
        flows = np.array([*self.wind, *self.current, *waves, self._strength])
        drive = np.array([thrust, angles])
        _integrate(self._state, self._hull, self._thrusters, drive, flows, self._four_quadrant, dt)
        north, east, heading, u, v, r = self._state.tolist()
        ahead, abeam = Pose(0.0, 0.0, heading).to_body(self.current)
        self.motion = Motion(north, east, wrap(heading), u + ahead, v + abeam, r)


@compiled
def _integrate(
    state: Floats,
    hull: Floats,
    thrusters: Floats,
    drive: Floats,
    flows: Floats,
    four_quadrant: bool,
    dt: float,
) -> None:
    north, east, heading, u, v, r = state
    wind_north, wind_east, current_north, current_east, wave_x, wave_y, wave_yaw, strength = flows
    substeps = math.ceil(dt / _LONGEST_SUBSTEP)
    h = dt / substeps
    for _ in range(substeps):
        cos, sin = math.cos(heading), math.sin(heading)
        air_north, air_east = wind_north - current_north, wind_east - current_east
        air_x = air_north * cos + air_east * sin - u
        air_y = air_east * cos - air_north * sin - v
        if four_quadrant:
            force_x, force_y, moment = four_quadrant_wrench(thrusters, drive[0], drive[1], u, v, r)
        else:
            force_x, force_y, moment = thrust_wrench(thrusters, drive[0], drive[1], u, v, r)
        force_x = strength * force_x + wave_x + hull[WINDAGE, 0] * air_x * abs(air_x)
        force_y = strength * force_y + wave_y + hull[WINDAGE, 1] * air_y * abs(air_y)
        moment = strength * moment + wave_yaw - 2 * hull[WINDAGE, 2] * air_x * air_y
        du, dv, dr = acceleration(hull, u, v, r, force_x, force_y, moment)
        u, v, r = u + du * h, v + dv * h, r + dr * h
        north += (u * cos - v * sin + current_north) * h
        east += (u * sin + v * cos + current_east) * h
        heading += r * h
    state[0], state[1], state[2], state[3], state[4], state[5] = north, east, heading, u, v, r
