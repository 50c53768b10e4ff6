"""The colour of a ray that meets no solid: sky, shore or water."""

import math

from pilothouse.sim.intersections import Triple
from pilothouse.sim.vision.daylight import RIPPLE_SIDE, SHORE_HEIGHT, Daylight
from pilothouse.world.compiled import innermost
from pilothouse.world.raw_messages import Singles

# The far bank is a few hundred metres off, and so begins just under the horizon.
BANK_DIP = 0.004
# The faces of waves that can be seen lean toward the eye.
_LEAN = 0.2


@innermost
def backdrop(
    day: Daylight, ripples: Singles, shore: Singles, time: float, eye: Triple, ray: Triple
) -> Triple:
    north, east, down = ray
    if down > BANK_DIP:
        return _water(day, ripples, time, eye, ray)
    color = _sky(day, -down)
    # Clouds lie on a dome, so that they crowd together toward the horizon.
    stretch = 14 / (0.25 - down)
    cover = min(
        1.0, max(0.0, day.cloud + 0.5 * _field(ripples, north * stretch, east * stretch)[0])
    )
    color = mix(color, (0.8, 0.78, 0.76), 0.8 * cover)
    off_sun = 1 - dot(ray, day.sun)
    color = plus(color, day.sunlight, 0.004 / (off_sun + 0.0004))
    if BANK_DIP - down < SHORE_HEIGHT:
        rows, columns = shore.shape[0], shore.shape[1]
        row = int((BANK_DIP - down) / SHORE_HEIGHT * rows)
        column = int((math.atan2(east, north) / math.tau + 1) * columns) % columns
        lit = plus(day.skylight, day.sunlight, 0.5 * off_sun)
        opacity = shore[row, column, 3]
        color = (
            color[0] * (1 - opacity) + shore[row, column, 0] * lit[0] + 0.02 * opacity,
            color[1] * (1 - opacity) + shore[row, column, 1] * lit[1] + 0.012 * opacity,
            color[2] * (1 - opacity) + shore[row, column, 2] * lit[2] + 0.008 * opacity,
        )
    return color


@innermost
def slopes(day: Daylight, ripples: Singles, time: float, eye: Triple, ray: Triple) -> Triple:
    """How far off a ray meets the water, and the water's slope there to north and east."""
    reach = -eye[2] / ray[2]
    north, east = eye[0] + reach * ray[0], eye[1] + reach * ray[1]
    fine = _field(ripples, 45 * north + 9 * time, 45 * east)
    broad = _field(ripples, 7 * east + 3 * time, 7 * north - 2 * time)
    # Far off, a pixel spans many ripples.
    seen = day.chop / (1 + 0.025 * reach)
    return reach, seen * (0.7 * fine[0] + 0.7 * broad[0]), seen * (0.7 * fine[1] + 0.7 * broad[1])


@innermost
def _water(day: Daylight, ripples: Singles, time: float, eye: Triple, ray: Triple) -> Triple:
    _, northward, eastward = slopes(day, ripples, time, eye, ray)
    tilt = northward * ray[0] + eastward * ray[1]
    grazing = 1 - min(1.0, max(0.02, ray[2] + tilt + _LEAN))
    mirrored = 0.02 + 0.75 * grazing * grazing * grazing * grazing * grazing
    rise = abs(ray[2] + 2 * tilt + _LEAN)
    color = mix(day.deep, _sky(day, rise), mirrored)
    aside = 2 * (eastward * ray[0] - northward * ray[1]) * (ray[2] + _LEAN)
    sun = day.sun
    miss = (
        (ray[0] - aside * ray[1] - sun[0]) ** 2
        + (ray[1] + aside * ray[0] - sun[1]) ** 2
        + 4 * (rise + sun[2]) ** 2
    )
    glitter = max(0.0, 1 - miss / 0.016)
    return plus(color, day.sunlight, 4 * glitter * glitter + 0.002 / (miss + 0.03))


@innermost
def _sky(day: Daylight, rise: float) -> Triple:
    return mix(day.zenith, day.horizon, 0.12 / (0.12 + max(0.0, rise)))


@innermost
def _field(ripples: Singles, x: float, y: float) -> tuple[float, float]:
    left, top = math.floor(x), math.floor(y)
    across, down, last = x - left, y - top, RIPPLE_SIDE - 1
    x0, x1, y0, y1 = left & last, (left + 1) & last, top & last, (top + 1) & last
    a, b = (1 - across) * (1 - down), across * (1 - down)
    c, d = (1 - across) * down, across * down
    return (
        a * ripples[y0, x0, 0]
        + b * ripples[y0, x1, 0]
        + c * ripples[y1, x0, 0]
        + d * ripples[y1, x1, 0],
        a * ripples[y0, x0, 1]
        + b * ripples[y0, x1, 1]
        + c * ripples[y1, x0, 1]
        + d * ripples[y1, x1, 1],
    )


@innermost
def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@innermost
def plus(a: Triple, b: Triple, times: float) -> Triple:
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


@innermost
def mix(a: Triple, b: Triple, share: float) -> Triple:
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])
