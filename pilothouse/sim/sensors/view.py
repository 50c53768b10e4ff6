"""What the simulated cameras and LiDAR share: what is in view, and how well it is placed."""

import math
import random
from collections.abc import Sequence

from pilothouse.world.cameras import Camera
from pilothouse.world.geometry import wrap
from pilothouse.world.scanners import Lidar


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
