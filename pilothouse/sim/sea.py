"""Waves, as they lift the buoys and rock and push the hull."""

import math
import random

import numpy as np

from pilothouse.sim.course import Course
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.geometry import Pose
from pilothouse.world.vessel import Hull

_GRAVITY, _WATER_DENSITY = 9.81, 1025.0
# Our estimates: the share of a wave's energy that a light hull throws back, and the share of the
# surface's slope that pushes it.
_REFLECTED, _SLIDING = 0.05, 0.7
# Each train's period as a share of the peak's, its share of the energy, and its angle off the wind.
_TRAINS = ((1.0, 0.55, 0.0), (0.72, 0.2, 0.6), (1.37, 0.25, -0.45))


class Sea:
    def __init__(self, course: Course, chance: random.Random) -> None:
        self.wind_speed = wind = course.wind.speed
        height, period = course.waves.height, course.waves.period
        # Our estimate for a sheltered harbour: 0.23 m in 7 m/s of wind.
        height = min(1.0, 0.03 + 0.004 * wind * wind) if height is None else height
        rows = []
        for share, energy, off_wind in _TRAINS:
            rate = math.tau / (share * period)
            number, toward = rate * rate / _GRAVITY, math.radians(course.wind.from_deg) + off_wind
            rows.append(
                (
                    height / 4 * math.sqrt(2 * energy),
                    -number * math.cos(toward),
                    -number * math.sin(toward),
                    rate,
                    chance.uniform(0, math.tau),
                )
            )
        self.trains = np.array(rows)

    def ride(self, hull: Hull, pose: Pose, time: float) -> Floats:
        """North, east, down, roll, pitch and yaw of a hull whose corners follow the surface."""
        return _poses(self.trains, *pose, hull.length, hull.beam, time)

    def push(self, hull: Hull, mass: float, pose: Pose, time: float) -> tuple[float, float, float]:
        """The force forward and to starboard, and the moment."""
        return _push(self.trains, *pose, hull.length, hull.beam, mass, time)


@compiled
def _push(
    trains: Floats,
    north: float,
    east: float,
    heading: float,
    length: float,
    beam: float,
    mass: float,
    time: float,
) -> tuple[float, float, float]:
    """Each end of the hull slides down its own slope, and the waves thrown back push it along."""
    cos, sin = math.cos(heading), math.sin(heading)
    force_x = force_y = moment = 0.0
    for row in range(len(trains)):
        amplitude, to_north, to_east = trains[row, 0], trains[row, 1], trains[row, 2]
        ahead, aside = to_north * cos + to_east * sin, to_east * cos - to_north * sin
        phase = to_north * north + to_east * east - trains[row, 3] * time + trains[row, 4]
        for forward in (-0.3 * length, 0.3 * length):
            slide = -_SLIDING * mass / 2 * _GRAVITY * amplitude * math.cos(phase + ahead * forward)
            force_x, force_y = force_x + slide * ahead, force_y + slide * aside
            moment += slide * aside * forward
        drift = _REFLECTED * _WATER_DENSITY * _GRAVITY * amplitude**2 / 2 / math.hypot(ahead, aside)
        force_x, force_y = force_x + drift * ahead * beam, force_y + drift * aside * length
    return force_x, force_y, moment


@compiled
def surface(trains: Floats, north: float, east: float, time: float) -> float:
    """Its height above the mean."""
    height = 0.0
    for row in range(len(trains)):
        phase = trains[row, 1] * north + trains[row, 2] * east - trains[row, 3] * time
        height += trains[row, 0] * math.sin(phase + trains[row, 4])
    return height


@compiled
def _poses(
    trains: Floats,
    north: float,
    east: float,
    heading: float,
    length: float,
    beam: float,
    time: float,
) -> Floats:
    cos, sin = math.cos(heading), math.sin(heading)
    down = roll = pitch = 0.0
    for fore in (-1.0, 1.0):
        for side in (-1.0, 1.0):
            forward, right = 0.35 * fore * length, 0.45 * side * beam
            place = (north + forward * cos - right * sin, east + forward * sin + right * cos)
            height = surface(trains, place[0], place[1], time) / 4
            down, roll, pitch = down - height, roll - height / right, pitch + height / forward
    return np.array([north, east, down, roll, pitch, heading])
