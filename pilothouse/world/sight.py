"""How far the boat's cameras can make things out, from which tasks work out where to stand."""

import math
from typing import NamedTuple

from pilothouse.world.cameras import Camera
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.vessel import Boat

# Our estimates, as shares of a camera's range: within these a colour is seldom wrong, and a light
# or a symbol can be read with some distance to spare.
_CLOSE, _SIGNS = 0.3, 0.55
_MOST_OF_ITS_RANGE = 0.75


class Sight(NamedTuple):
    """Of one camera. Distances are metres from the middle of the boat, and angles are radians."""

    close: float = 9.0
    signs: float = 16.5
    bearing: float = 0.0
    fov: float = math.radians(80)

    def faces(self, pose: Pose, place: Point) -> bool:
        turn = wrap(pose.point.bearing_to(place) - pose.heading - self.bearing)
        return abs(turn) <= self.fov / 2

    def is_close(self, pose: Pose, place: Point) -> bool:
        return pose.point.distance_to(place) <= self.close and self.faces(pose, place)

    def reads_sign(self, pose: Pose, place: Point) -> bool:
        return pose.point.distance_to(place) <= self.signs and self.faces(pose, place)


def sight_of(camera: Camera, hull_length: float) -> Sight:
    """With a short camera on a long hull, close is as near as the boat can safely get."""
    nearest = min(_MOST_OF_ITS_RANGE * camera.range, hull_length + 1)
    angles = math.radians(camera.bearing_deg), math.radians(camera.fov_deg)
    return Sight(max(_CLOSE * camera.range, nearest), _SIGNS * camera.range, *angles)


def sight_ahead(boat: Boat) -> Sight:
    """Of the camera that looks most nearly over the bow."""
    camera = min(boat.sensors.cameras, key=lambda e: (e.off_bow_deg, -e.range), default=None)
    return sight_of(camera, boat.hull.length) if camera else Sight()
