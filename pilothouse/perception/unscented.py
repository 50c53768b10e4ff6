"""The arithmetic of the Kalman filter that estimates the boat's motion.

The vessel model is far from linear, so the prediction is unscented. The readings are close to
linear, and are taken by their slopes.
"""

import math

import numpy as np

from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.hydrodynamics import INERTIA, acceleration, thrust_wrench

# The pushes are what the vessel model leaves out (wind, current, its own errors): a force in
# north and east, and a moment.
NORTH, EAST, HEADING, SURGE, SWAY, YAW_RATE, GYRO_BIAS, PUSH_NORTH, PUSH_EAST, PUSH_YAW = range(10)
MOVING = 10
# The rest do not move with the boat: how far out the fix is, the compass's bias and the four
# terms of its deviation, and then the north and east of each landmark.
FIX_NORTH, FIX_EAST, COMPASS_BIAS, DEVIATION, LANDMARKS = 10, 11, 12, 13, 17
MOST_LANDMARKS = 5
SIZE = LANDMARKS + 2 * MOST_LANDMARKS


@compiled
def _sigma_points(mean: Floats, covariance: Floats) -> Floats:
    """A symmetric pair for each moving state. Equal weights keep the covariance positive."""
    root = np.zeros((SIZE, MOVING))
    for row in range(SIZE):
        for column in range(min(row + 1, MOVING)):
            rest = covariance[row, column]
            for inner in range(column):
                rest -= root[row, inner] * root[column, inner]
            if row == column:
                root[row, row] = math.sqrt(max(rest, 1e-12))
            else:
                root[row, column] = rest / root[column, column]
    points = np.empty((2 * MOVING, SIZE))
    for column in range(MOVING):
        for row in range(SIZE):
            points[column, row] = mean[row] + math.sqrt(MOVING) * root[row, column]
            points[MOVING + column, row] = mean[row] - math.sqrt(MOVING) * root[row, column]
    return points


@compiled
def predict(
    mean: Floats,
    covariance: Floats,
    noise: Floats,
    hull: Floats,
    thrusters: Floats,
    drive: Floats,
    fix_kept: float,
    dt: float,
) -> None:
    """Moves the estimate on by the vessel model. `drive` is thrusts over angles.

    The fix's error fades to the share `fix_kept`.
    """
    points = _sigma_points(mean, covariance)
    force_x, force_y, moment = thrust_wrench(
        thrusters, drive[0], drive[1], mean[SURGE], mean[SWAY], mean[YAW_RATE]
    )
    substeps = math.ceil(dt / 0.05)
    h = dt / substeps
    for x in points:
        for _ in range(substeps):
            cos, sin = math.cos(x[HEADING]), math.sin(x[HEADING])
            u, v, r = x[SURGE], x[SWAY], x[YAW_RATE]
            push_x = x[PUSH_NORTH] * cos + x[PUSH_EAST] * sin
            push_y = x[PUSH_EAST] * cos - x[PUSH_NORTH] * sin
            du, dv, dr = acceleration(
                hull, u, v, r, force_x + push_x, force_y + push_y, moment + x[PUSH_YAW]
            )
            ahead, abeam = u + du * h / 2, v + dv * h / 2
            x[NORTH] += (ahead * cos - abeam * sin) * h
            x[EAST] += (ahead * sin + abeam * cos) * h
            x[HEADING] += (r + dr * h / 2) * h
            x[SURGE], x[SWAY], x[YAW_RATE] = u + du * h, v + dv * h, r + dr * h

    for row in range(MOVING):
        mean[row] = 0.0
        for x in points:
            mean[row] += x[row] / len(points)
    for row in range(SIZE):
        for column in range(min(row + 1, MOVING)):
            total = 0.0
            for x in points:
                total += (x[row] - mean[row]) * (x[column] - mean[column])
            covariance[row, column] = covariance[column, row] = total / len(points)
    for row in (FIX_NORTH, FIX_EAST):
        mean[row] *= fix_kept
        covariance[row, :] *= fix_kept
        covariance[:, row] *= fix_kept
    for row in range(SIZE):
        covariance[row, row] += noise[row] * dt
    # The harder the thrusters work, the more an error in the model matters.
    for axis, effort in enumerate((force_x, force_y, moment)):
        covariance[SURGE + axis, SURGE + axis] += (0.1 * effort / hull[INERTIA, axis]) ** 2 * dt


@compiled
def _correct(
    mean: Floats,
    covariance: Floats,
    slopes: Floats,
    a: float,
    b: float,
    variance: float,
    gate: float,
) -> bool:
    """`a` and `b` are the surprises in two readings, each with a row of `slopes`."""
    shared = np.zeros((2, SIZE))
    for which in range(2):
        for column in range(SIZE):
            if slopes[which, column] != 0:
                for row in range(SIZE):
                    shared[which, row] += slopes[which, column] * covariance[column, row]
    aa, ab, bb = variance, 0.0, variance
    for row in range(SIZE):
        aa += slopes[0, row] * shared[0, row]
        ab += slopes[0, row] * shared[1, row]
        bb += slopes[1, row] * shared[1, row]
    determinant = aa * bb - ab * ab
    if not (a * a * bb - 2 * a * b * ab + b * b * aa) / determinant <= gate:
        return False
    for row in range(SIZE):
        gain_a = (shared[0, row] * bb - shared[1, row] * ab) / determinant
        gain_b = (shared[1, row] * aa - shared[0, row] * ab) / determinant
        mean[row] += gain_a * a + gain_b * b
        for column in range(row + 1):
            covariance[row, column] -= gain_a * shared[0, column] + gain_b * shared[1, column]
            covariance[column, row] = covariance[row, column]
    return True


@compiled
def compass_error(mean: Floats, reading: float) -> float:
    """How much too high the compass reads, when it reads this."""
    error = mean[COMPASS_BIAS]
    for cycles in (1, 2):
        error += mean[DEVIATION + 2 * cycles - 2] * math.sin(cycles * reading)
        error += mean[DEVIATION + 2 * cycles - 1] * math.cos(cycles * reading)
    return float(error)


@compiled
def correct_compass(
    mean: Floats, covariance: Floats, at: float, surprise: float, variance: float, gate: float
) -> bool:
    """`at` is the reading without its noise. Like the others, it gives False for an outlier."""
    slopes = np.zeros((2, SIZE))
    slopes[0, HEADING] = slopes[0, COMPASS_BIAS] = 1.0
    for cycles in (1, 2):
        slopes[0, DEVIATION + 2 * cycles - 2] = math.sin(cycles * at)
        slopes[0, DEVIATION + 2 * cycles - 1] = math.cos(cycles * at)
    return _correct(mean, covariance, slopes, surprise, 0.0, variance, gate)


@compiled
def correct_gyro(
    mean: Floats, covariance: Floats, rate: float, variance: float, gate: float
) -> bool:
    slopes = np.zeros((2, SIZE))
    slopes[0, YAW_RATE] = slopes[0, GYRO_BIAS] = 1.0
    surprise = rate - mean[YAW_RATE] - mean[GYRO_BIAS]
    return _correct(mean, covariance, slopes, surprise, 0.0, variance, gate)


@compiled
def antenna_place(mean: Floats, antenna: tuple[float, float, float]) -> tuple[float, float]:
    """`antenna` is forward, right and the fix's delay: a late fix tells where it was then."""
    forward, right = antenna[0] - mean[SURGE] * antenna[2], antenna[1] - mean[SWAY] * antenna[2]
    heading = mean[HEADING] - mean[YAW_RATE] * antenna[2]
    cos, sin = math.cos(heading), math.sin(heading)
    return mean[NORTH] + forward * cos - right * sin, mean[EAST] + forward * sin + right * cos


@compiled
def correct_place(
    mean: Floats,
    covariance: Floats,
    antenna: tuple[float, float, float],
    reading: tuple[float, float],
    variance: float,
    gate: float,
) -> bool:
    north, east = antenna_place(mean, antenna)
    slopes = _turning_slopes(mean, antenna[2], north - mean[NORTH], east - mean[EAST], -antenna[2])
    slopes[0, NORTH] = slopes[0, FIX_NORTH] = slopes[1, EAST] = slopes[1, FIX_EAST] = 1.0
    a, b = reading[0] - north - mean[FIX_NORTH], reading[1] - east - mean[FIX_EAST]
    return _correct(mean, covariance, slopes, a, b, variance, gate)


@compiled
def correct_velocity(
    mean: Floats,
    covariance: Floats,
    antenna: tuple[float, float, float],
    reading: tuple[float, float],
    variance: float,
    gate: float,
) -> bool:
    forward, right, delay = antenna
    heading = mean[HEADING] - mean[YAW_RATE] * delay
    cos, sin = math.cos(heading), math.sin(heading)
    u, v = mean[SURGE] - mean[YAW_RATE] * right, mean[SWAY] + mean[YAW_RATE] * forward
    north, east = u * cos - v * sin, u * sin + v * cos
    slopes = _turning_slopes(mean, delay, north, east, 1.0)
    slopes[0, YAW_RATE] -= right * cos + forward * sin
    slopes[1, YAW_RATE] += forward * cos - right * sin
    return _correct(mean, covariance, slopes, reading[0] - north, reading[1] - east, variance, gate)


@compiled
def _turning_slopes(mean: Floats, delay: float, north: float, east: float, by: float) -> Floats:
    """Of a vector that turns with the hull, and that holds its velocity multiplied `by`."""
    heading = mean[HEADING] - mean[YAW_RATE] * delay
    slopes = np.zeros((2, SIZE))
    slopes[0, HEADING], slopes[1, HEADING] = -east, north
    slopes[0, YAW_RATE], slopes[1, YAW_RATE] = east * delay, -north * delay
    slopes[0, SURGE] = slopes[1, SWAY] = by * math.cos(heading)
    slopes[1, SURGE], slopes[0, SWAY] = by * math.sin(heading), -by * math.sin(heading)
    return slopes


@compiled
def correct_landmark(
    mean: Floats,
    covariance: Floats,
    state: int,
    place: tuple[float, float],
    reading: tuple[float, float],
    variance: float,
    gate: float,
) -> bool:
    """`reading` is forward and right. The landmark is at `state`, or with -1 is at `place`."""
    cos, sin = math.cos(mean[HEADING]), math.sin(mean[HEADING])
    slopes = np.zeros((2, SIZE))
    if state >= 0:
        place = mean[state], mean[state + 1]
        slopes[0, state] = slopes[1, state + 1] = 1.0
    north, east = place[0] - mean[NORTH], place[1] - mean[EAST]
    slopes[0, NORTH] = slopes[1, EAST] = -1.0
    slopes[0, HEADING], slopes[1, HEADING] = east, -north
    a, b = reading[0] * cos - reading[1] * sin - north, reading[0] * sin + reading[1] * cos - east
    return _correct(mean, covariance, slopes, a, b, variance, gate)


@compiled
def add_landmark(
    mean: Floats, covariance: Floats, state: int, reading: tuple[float, float], variance: float
) -> None:
    """It takes on the boat's own errors, and so tells only how the boat moves from now on."""
    cos, sin = math.cos(mean[HEADING]), math.sin(mean[HEADING])
    north, east = reading[0] * cos - reading[1] * sin, reading[0] * sin + reading[1] * cos
    for axis, offset, lever in ((NORTH, north, -east), (EAST, east, north)):
        row = state + axis
        mean[row] = mean[axis] + offset
        for column in range(SIZE):
            shared = covariance[axis, column] + lever * covariance[HEADING, column]
            covariance[row, column] = covariance[column, row] = shared
        own = covariance[axis, axis] + 2 * lever * covariance[axis, HEADING]
        covariance[row, row] = own + lever * lever * covariance[HEADING, HEADING] + variance
