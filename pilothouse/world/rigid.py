"""Frames in three dimensions. A frame is a 3 by 4 matrix: a rotation, then a shift."""

import math

import numpy as np

from pilothouse.world.compiled import Floats, compiled


@compiled
def frame_of(pose: Floats) -> Floats:
    """From forward, right, down, roll, pitch and yaw."""
    cr, cp, cy = math.cos(pose[3]), math.cos(pose[4]), math.cos(pose[5])
    sr, sp, sy = math.sin(pose[3]), math.sin(pose[4]), math.sin(pose[5])
    frame = np.empty((3, 4))
    frame[0] = (cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr, pose[0])
    frame[1] = (sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr, pose[1])
    frame[2] = (-sp, cp * sr, cp * cr, pose[2])
    return frame


@compiled
def carried(poses: Floats, mount: Floats) -> Floats:
    """The frames of something mounted on a body, for each of the body's poses."""
    frames, inner = np.zeros((len(poses), 3, 4)), frame_of(mount)
    for index in range(len(poses)):
        outer = frame_of(poses[index])
        for row in range(3):
            frames[index, row, 3] = outer[row, 3]
            for column in range(4):
                for each in range(3):
                    frames[index, row, column] += outer[row, each] * inner[each, column]
    return frames
