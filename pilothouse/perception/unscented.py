"""The arithmetic of the unscented Kalman filter that estimates the boat's motion."""

import math

import numpy as np

from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.hydrodynamics import INERTIA, acceleration, thrust_wrench

# The pushes are what the vessel model leaves out (wind, current, its own errors): a force in
# north and east, and a moment.
NORTH, EAST, HEADING, SURGE, SWAY, YAW_RATE, GYRO_BIAS, PUSH_NORTH, PUSH_EAST, PUSH_YAW = range(10)
SIZE = 10
ANTENNA_POSITION, ANTENNA_VELOCITY, LANDMARK = range(3)


@compiled
def _sigma_points(mean: Floats, covariance: Floats) -> Floats:
    """The symmetric set of 2n points. Its weights are equal, so covariances stay positive."""
    root = np.zeros((SIZE, SIZE))
    for row in range(SIZE):
        for column in range(row + 1):
            rest = covariance[row, column]
            for inner in range(column):
                rest -= root[row, inner] * root[column, inner]
            if row == column:
                root[row, row] = math.sqrt(max(rest, 1e-12))
            else:
                root[row, column] = rest / root[column, column]
    points = np.empty((2 * SIZE, SIZE))
    for column in range(SIZE):
        for row in range(SIZE):
            points[column, row] = mean[row] + math.sqrt(SIZE) * root[row, column]
            points[SIZE + column, row] = mean[row] - math.sqrt(SIZE) * root[row, column]
    return points


@compiled
def predict(
    mean: Floats,
    covariance: Floats,
    noise: Floats,
    hull: Floats,
    thrusters: Floats,
    drive: Floats,
    dt: float,
) -> None:
    """Moves the estimate on by the vessel model. `drive` is thrusts over angles."""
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
    for row in range(SIZE):
        mean[row] = 0.0
        for x in points:
            mean[row] += x[row] / len(points)
    for row in range(SIZE):
        for column in range(row + 1):
            total = 0.0
            for x in points:
                total += (x[row] - mean[row]) * (x[column] - mean[column])
            covariance[row, column] = covariance[column, row] = total / len(points)
        covariance[row, row] += noise[row] * dt
    # The harder the thrusters work, the more an error in the model matters.
    for axis, effort in enumerate((force_x, force_y, moment)):
        covariance[SURGE + axis, SURGE + axis] += (0.1 * effort / hull[INERTIA, axis]) ** 2 * dt


@compiled
def correct_sum(
    mean: Floats,
    covariance: Floats,
    first: int,
    second: int,
    surprise: float,
    variance: float,
    gate: float,
) -> bool:
    """A reading of one state, or of the sum of two if `second` is not -1. False for an outlier."""
    shared = np.empty(SIZE)
    for row in range(SIZE):
        shared[row] = covariance[row, first] + (covariance[row, second] if second >= 0 else 0.0)
    spread = shared[first] + (shared[second] if second >= 0 else 0.0) + variance
    if not surprise * surprise <= gate * spread:
        return False
    for row in range(SIZE):
        mean[row] += shared[row] * surprise / spread
        for column in range(SIZE):
            covariance[row, column] -= shared[row] * shared[column] / spread
    return True


@compiled
def _expected(x: Floats, model: int, a: float, b: float, delay: float) -> tuple[float, float]:
    """`a` and `b` are the antenna's offset, or the landmark's north and east."""
    if model == LANDMARK:
        cos, sin = math.cos(x[HEADING]), math.sin(x[HEADING])
        north, east = a - x[NORTH], b - x[EAST]
        return north * cos + east * sin, east * cos - north * sin
    # A late fix tells where the antenna was, so wind the state back to then.
    heading = x[HEADING] - x[YAW_RATE] * delay
    cos, sin = math.cos(heading), math.sin(heading)
    if model == ANTENNA_VELOCITY:
        u, v = x[SURGE] - x[YAW_RATE] * b, x[SWAY] + x[YAW_RATE] * a
        return u * cos - v * sin, u * sin + v * cos
    forward, right = a - x[SURGE] * delay, b - x[SWAY] * delay
    return x[NORTH] + forward * cos - right * sin, x[EAST] + forward * sin + right * cos


@compiled
def correct_pair(
    mean: Floats,
    covariance: Floats,
    model: int,
    given: tuple[float, float, float],
    reading: tuple[float, float],
    variance: float,
    gate: float,
) -> bool:
    """A reading of two numbers by one of the three models. False for an outlier."""
    points = _sigma_points(mean, covariance)
    count = len(points)
    seen = np.empty((count, 2))
    mean_a = mean_b = 0.0
    for index in range(count):
        seen[index, 0], seen[index, 1] = _expected(
            points[index], model, given[0], given[1], given[2]
        )
        mean_a += seen[index, 0] / count
        mean_b += seen[index, 1] / count
    aa, ab, bb = variance, 0.0, variance
    shared = np.zeros((SIZE, 2))
    for index in range(count):
        a, b = seen[index, 0] - mean_a, seen[index, 1] - mean_b
        aa, ab, bb = aa + a * a / count, ab + a * b / count, bb + b * b / count
        for row in range(SIZE):
            shared[row, 0] += (points[index, row] - mean[row]) * a / count
            shared[row, 1] += (points[index, row] - mean[row]) * b / count
    determinant = aa * bb - ab * ab
    a, b = reading[0] - mean_a, reading[1] - mean_b
    if not (a * a * bb - 2 * a * b * ab + b * b * aa) / determinant <= gate:
        return False
    for row in range(SIZE):
        gain_a = (shared[row, 0] * bb - shared[row, 1] * ab) / determinant
        gain_b = (shared[row, 1] * aa - shared[row, 0] * ab) / determinant
        mean[row] += gain_a * a + gain_b * b
        for column in range(SIZE):
            covariance[row, column] -= gain_a * shared[column, 0] + gain_b * shared[column, 1]
    return True
