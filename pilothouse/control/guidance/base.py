"""What the helm and the guidance for an order say to each other."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pilothouse.control import forecasts
from pilothouse.control.limits import Limits
from pilothouse.control.pid import Setpoint
from pilothouse.control.planning.service import PlanningService
from pilothouse.control.planning.trajectory import Trajectory
from pilothouse.control.tracking import Tracker
from pilothouse.world.beliefs import Motion, World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point
from pilothouse.world.orders import Handle, Progress


class Intent(NamedTuple):
    setpoint: Setpoint
    # The poses that it means to pass through, for the reactive layer to check.
    leader: Floats
    # The margins to check them against, and the channel to stay in if they fail.
    limits: Limits
    channel: Sequence[Line] = ()
    # Whether the reactive layer may overrule it. In a berth there is nowhere to dodge to.
    may_dodge: bool = True
    # The run through a narrow gate that the boat is on.
    straight: Line | None = None


@dataclass
class GuidanceContext:
    """What outlives any one order."""

    tracker: Tracker
    planner: PlanningService
    keep_clear: tuple[Line, ...] = ()
    # The trajectory being followed and the time along it, so that the next order can carry on
    # down it for the moment that planning takes.
    sailing: tuple[Trajectory, float] | None = None

    @property
    def limits(self) -> Limits:
        return self.tracker.limits


class Guidance(ABC):
    def __init__(self, handle: Handle, context: GuidanceContext) -> None:
        self.handle = handle
        self.context = context

    @abstractmethod
    def step(self, world: World, dt: float) -> Intent: ...

    def interrupted(self) -> None:  # noqa: B027
        """Another order has had the boat, so forget any plan."""

    def report(self, progress: Progress, reason: str = "") -> None:
        if self.handle.progress is Progress.UNDER_WAY:
            self.handle.progress, self.handle.reason = progress, reason


def straight_future(motion: Motion, to: Point, heading: float, seconds: float) -> Floats:
    poses = np.array([motion.pose, (*to, heading)], dtype=np.float64)
    return forecasts.leader_poses(np.array([0.0, max(seconds, 0.5)]), poses, 0.0, np.nan)
