"""The patch of water that one search covers, turned to lie along the direct line."""

import math
from collections.abc import Sequence

import numpy as np

from pilothouse.control.clearance import RADIUS
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point, Pose

# A longer passage gets coarser cells, so that planning time is bounded.
MAX_CELLS = 250_000
_RIM_CELLS = 12


class Window:
    def __init__(
        self,
        start: Point,
        goal: Point,
        also: Sequence[Point],
        fence: Sequence[Point],
        padding: float,
        finest: float,
    ) -> None:
        along = start.facing(start.bearing_to(goal))
        needed = np.array([along.to_body(point) for point in (start, goal, *also)])
        # Water beyond the fence would only make the cells coarser.
        fenced = np.vstack([needed, [along.to_body(corner) for corner in fence]])
        rim = _RIM_CELLS * max(finest, float(np.ptp(fenced, axis=0).max()) / MAX_CELLS**0.5)
        low = np.maximum(needed.min(axis=0) - padding, fenced.min(axis=0) - rim)
        high = np.minimum(needed.max(axis=0) + padding, fenced.max(axis=0) + rim)
        self.frame = along.to_world(*low.tolist()).facing(along.heading)
        length, width = (high - low).tolist()
        self.cell = max(finest, math.sqrt(length * width / MAX_CELLS))
        self.rows, self.columns = math.ceil(length / self.cell), math.ceil(width / self.cell)
        cos, sin = math.cos(along.heading), math.sin(along.heading)
        self._turn = np.array([[cos, -sin], [sin, cos]])

    def local_pose(self, pose: Pose) -> Pose:
        return Pose(*self.frame.to_body(pose.point), pose.heading - self.frame.heading)

    def local_capsules(self, capsules: Floats, reach: float) -> Floats:
        """Those that come within reach of the window, in its frame."""
        ends = (capsules[:, :RADIUS].reshape(-1, 2, 2) - self.frame.point) @ self._turn
        grown = capsules[:, RADIUS:] + reach
        size = (self.rows * self.cell, self.columns * self.cell)
        near = ((ends.max(axis=1) > -grown) & (ends.min(axis=1) < size + grown)).all(axis=1)
        return np.column_stack([ends[near].reshape(-1, RADIUS), capsules[near, RADIUS]])

    def to_world(self, path: Floats) -> Floats:
        path = path.copy()
        path[:, :2] = path[:, :2] @ self._turn.T + self.frame.point
        path[:, 2] += self.frame.heading
        return path
