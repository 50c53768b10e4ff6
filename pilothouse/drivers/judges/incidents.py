"""What the judges of RobotX 2026 can tell the boat, in its own frame. A reply quotes `seq`."""

from typing import NamedTuple, TypeAlias

from pilothouse.world.geometry import Point


class Course(NamedTuple):
    """`pinger_khz` is 0 if the judges do not give it."""

    boundary: tuple[Point, ...]
    pinger_khz: float


class RunStart(NamedTuple):
    run_id: int


class AssistanceRequest(NamedTuple):
    seq: int
    place: Point


class ReadinessConfirm(NamedTuple):
    request_seq: int


class KeepOutZone(NamedTuple):
    seq: int
    centre: Point
    radius: float


class AllClear(NamedTuple):
    seq: int


class MovingObject(NamedTuple):
    place: Point
    velocity: Point
    radius: float


class Unusable(NamedTuple):
    """A command that may have been meant for this boat, but makes no sense."""

    reason: str


Incident: TypeAlias = (
    Course
    | RunStart
    | AssistanceRequest
    | ReadinessConfirm
    | KeepOutZone
    | AllClear
    | MovingObject
    | Unusable
)
