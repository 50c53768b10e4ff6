"""Runs the pipeline over a recording from a scanner that stood still."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilothouse.perception.lidar import candidates as candidate
from pilothouse.perception.lidar.classifier import Classifier
from pilothouse.perception.lidar.pipeline import LidarPipeline
from pilothouse.perception.structures import StructureMapper
from pilothouse.world.findings import Structure
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.raw_messages import Sweep
from pilothouse.world.scanners import SWEEP_SECONDS
from pilothouse.world.vessel import Boat

_HERE = Pose(0.0, 0.0, 0.0)
# A recording shorter than this is too short to tell an object from spray, so size must do.
_SECONDS_TO_CONFIRM, _LEAST_RETURNS = 3.0, 5
_LEAST_SPEED = 0.25


class Found(NamedTuple):
    """As it was last seen. North is the boat's bow."""

    place: Point
    radius: float
    velocity: Point
    kind: str
    sweeps: int
    features: list[float]


class Reading:
    def __init__(self, boat: Boat, classifier: Classifier, floor: float | None) -> None:
        self.pipeline = LidarPipeline(boat, classifier, floor)
        self._classifier = classifier
        self._structures = StructureMapper()
        self._confirmed: dict[tuple[int, float], Found] = {}
        self._stamp: float | None = None
        self.seconds = 0.0
        self.sweeps = self.returns = 0

    def take(self, sweeps: Sequence[Sweep]) -> None:
        """One sweep of each scanner at most. Their clocks need only run forward now and then."""
        stamp = sweeps[0].time
        if self._stamp is not None:
            gap = stamp - self._stamp
            self.seconds += gap if 0.01 < gap < 10 else SWEEP_SECONDS
        self._stamp, time = stamp, self.seconds
        self.sweeps += len(sweeps)
        self.returns += sum(len(each.returns) for each in sweeps)
        timed = [each._replace(time=time) for each in sweeps]
        if outlines := self.pipeline.take(timed, time, _HERE)[1]:
            self._structures.take(outlines, _HERE)
        self._confirmed |= self._describe(self.pipeline.sighted(time).tolist())

    def finish(self) -> tuple[list[Found], tuple[Structure, ...]]:
        """The objects, nearest first, and the structures."""
        self._structures.take(self.pipeline.outlines(self.seconds, _HERE), _HERE)
        found, rows = self._confirmed, self.pipeline.candidates.rows
        if self.seconds < _SECONDS_TO_CONFIRM:
            solid = (rows[:, candidate.HITS] > 0) & (rows[:, candidate.STORED] >= _LEAST_RETURNS)
            found = found | self._describe(np.flatnonzero(solid).tolist())
        apart = (each for each in found.values() if not self.pipeline.outliner.covers(each.place))
        return sorted(apart, key=lambda each: math.hypot(*each.place)), self._structures.structures

    def _describe(self, chosen: list[int]) -> dict[tuple[int, float], Found]:
        if not chosen:
            return {}
        features = self.pipeline.features(np.array(chosen), self.seconds)
        described = {}
        for index, kind, own in zip(chosen, self._classifier.name(features), features, strict=True):
            row = self.pipeline.candidates.rows[index].tolist()
            velocity = Point(row[candidate.VELOCITY_NORTH], row[candidate.VELOCITY_EAST])
            described[index, row[candidate.BORN]] = Found(
                Point(row[candidate.NORTH], row[candidate.EAST]),
                row[candidate.RADIUS],
                velocity if math.hypot(*velocity) > _LEAST_SPEED else Point(0.0, 0.0),
                kind,
                int(row[candidate.HITS]),
                own.tolist(),
            )
        return described
