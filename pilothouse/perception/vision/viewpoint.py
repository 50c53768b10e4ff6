"""Where a camera was when it took a frame, which ties its pixels to the map."""

import math

import numpy as np

from pilothouse.perception.vision.boxes import Box
from pilothouse.world.cameras import Camera
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point
from pilothouse.world.lens import lens_of
from pilothouse.world.raw_messages import Frame
from pilothouse.world.rigid import carried

_FURTHEST_ROUND = 1.55


class Viewpoint:
    """Places and directions are north, east and down. Pixels are measured as a box's edges are."""

    def __init__(self, camera: Camera, frame: Frame, deck: Floats) -> None:
        """`deck` is the north, east, down, roll, pitch and yaw of what carries the camera."""
        self.camera, self.pixels = camera, frame.pixels
        self.lens = lens_of(camera, frame.pixels.shape)
        mount = np.array(camera.mount) + np.array([0, 0, 0, 0, frame.tilt, frame.pan])
        seat = carried(deck[None], mount)[0]
        self._turn, self.eye = seat[:, :3], seat[:, 3]
        self.point = Point(*self.eye[:2].tolist())
        self.height = max(0.1, -float(self.eye[2]))

    def to_pixels(self, places: Floats) -> Floats:
        """NaN for a place that is far out of view."""
        return self.lens.project((places - self.eye) @ self._turn) + 0.5

    def rays(self, *pixels: tuple[float, float]) -> Floats:
        return np.asarray(self.lens.rays(np.array(pixels, dtype=np.float64) - 0.5) @ self._turn.T)

    def box_round(self, places: Floats) -> Box | None:
        """Round those of the places that are not behind, if it reaches into the frame."""
        ways = (places - self.eye) @ self._turn
        if self.lens.widest < _FURTHEST_ROUND:
            # What is too far out to project is drawn in, or a near thing's box would collapse.
            least = np.hypot(ways[:, 1], ways[:, 2]) / math.tan(0.999 * self.lens.widest)
            ways[:, 0] = np.where(ways[:, 0] > 0, np.maximum(ways[:, 0], least), ways[:, 0])
        pixels = self.lens.project(ways) + 0.5
        pixels = pixels[np.isfinite(pixels[:, 0])]
        if not len(pixels):
            return None
        box = Box(*pixels.min(axis=0).tolist(), *pixels.max(axis=0).tolist())
        return box if box.within(Box.of(self.pixels)).area else None

    def box_of(self, place: Point, radius: float, low: float, high: float) -> Box | None:
        """Round an upright cylinder, from one height above the water to another."""
        across = self.point.bearing_to(place) + math.pi / 2
        sides = [place.moved(across, reach) for reach in (-radius, radius)]
        return self.box_round(np.array([(*each, -up) for each in sides for up in (low, high)]))
