"""What the simulated cameras and LiDAR share: what is in view, and how well it is placed."""

import math
import random
from collections.abc import Sequence

from pilothouse.world.cameras import Camera
from pilothouse.world.geometry import wrap
from pilothouse.world.scanners import Lidar

_BEARING_NOISE = math.radians(0.5)


def camera_on(
    cameras: Sequence[Camera], forward: float, right: float, reach_share: float = 1.0
) -> Camera | None:
    distance, bearing = math.hypot(forward, right), math.atan2(right, forward)
    for camera in cameras:
        if distance <= reach_share * camera.range:
            off_axis = abs(wrap(bearing - math.radians(camera.bearing_deg)))
            if off_axis <= math.radians(camera.fov_deg) / 2:
                return camera
    return None


def blur(lidar: Lidar, chance: random.Random, forward: float, right: float) -> tuple[float, float]:
    noise = lidar.noise + lidar.noise_per_metre * math.hypot(forward, right)
    return chance.gauss(forward, noise), chance.gauss(right, noise)


def camera_place(
    lidar: Lidar, camera: Camera, chance: random.Random, offset: tuple[float, float], bias: float
) -> tuple[float, float]:
    """Where a camera puts a thing. `bias` is the object's own lasting error, in deviations."""
    if not camera.range_error:
        return blur(lidar, chance, *offset)
    # Half of the variance stays with the object, and half is fresh in each frame.
    error = camera.range_error * chance.gauss(bias, 1.0) / math.sqrt(2)
    distance = math.hypot(*offset) * math.exp(error)
    bearing = chance.gauss(math.atan2(offset[1], offset[0]), _BEARING_NOISE)
    return distance * math.cos(bearing), distance * math.sin(bearing)
