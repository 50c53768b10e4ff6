"""Says where the boat will be when a command given now takes effect: a Smith predictor.

A hull at speed can be unstable in yaw, and then softer loops alone cannot make up for a delay.
"""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.hydrodynamics import acceleration, hull_table, thrust_wrench, thruster_table
from pilothouse.world.messages import ThrusterState
from pilothouse.world.vessel import Boat

_SUBSTEP = 0.05
_COMMANDS_KEPT = 30


class Predictor:
    def __init__(self, boat: Boat, period: float) -> None:
        self._thrusters, self._period = boat.thrusters, period
        self._tables = hull_table(boat.dynamics), thruster_table(boat)
        self._substeps = 0
        self._on_the_way: deque[ThrusterState] = deque(maxlen=_COMMANDS_KEPT)

    def allow_for(self, latency: float) -> None:
        self._substeps = round(latency / _SUBSTEP)

    def note(self, command: ThrusterState) -> None:
        self._on_the_way.append(command)

    def ahead(self, world: World, feedback: ThrusterState) -> tuple[World, tuple[float, ...]]:
        """With the azimuths' angles by then."""
        if not (self._substeps and self._on_the_way):
            return world, feedback.angles
        (hull, table), h = self._tables, _SUBSTEP
        north, east, heading, u, v, r = world.motion[:6]
        thrust, angles = np.array(feedback.thrust), np.array(feedback.angles)
        for left in range(self._substeps, 0, -1):
            age = min(math.ceil(left * h / self._period - 1e-9), len(self._on_the_way))
            command, pose = self._on_the_way[-age], Pose(0.0, 0.0, heading)
            for at, each in enumerate(self._thrusters):
                thrust[at] = each.thrust_after(thrust[at], command.thrust[at], h)
                angles[at] = each.angle_after(angles[at], command.angles[at], h)
            x, y, moment = thrust_wrench(table, thrust, angles, u, v, r)
            push_x, push_y = pose.to_body(Point(world.push.north, world.push.east))
            du, dv, dr = acceleration(
                hull, u, v, r, x + push_x, y + push_y, moment + world.push.yaw
            )
            u, v, r = u + du * h, v + dv * h, r + dr * h
            moved = pose.to_world(u * h, v * h)
            north, east, heading = north + moved.north, east + moved.east, heading + r * h
        motion = world.motion._replace(
            north=north, east=east, heading=wrap(heading), surge=u, sway=v, yaw_rate=r
        )
        return replace(world, motion=motion), tuple(angles.tolist())
