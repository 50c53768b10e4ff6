"""Follows the submarine, and maps what its cameras see."""

import math
from collections import Counter
from dataclasses import dataclass, field

from pilothouse.world.findings import Diver, Seabed
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import UNKNOWN
from pilothouse.world.payload_messages import (
    SEGMENT,
    RingReading,
    SeabedReading,
    SubmarineState,
    UnderwaterFrame,
)
from pilothouse.world.payloads import Submarine

# An alpha-beta filter's gains, for the submarine's noisy place.
_PLACE_GAIN, _VELOCITY_GAIN = 0.3, 0.5
_SAME_MARK = 0.7
# Sightings are counted in frames of this length.
_FRAME_SECONDS = 0.1
_SIGHTINGS_TO_CONFIRM = 4
# A misreading lasts for up to a second or two, so a shape needs more frames than that.
_SIGHTINGS_OF_A_SHAPE, _LEAST_SHARE = 25, 0.7
_RING_FRESH_SECONDS = 0.35


@dataclass
class _Mark:
    place: Point
    sightings: int = 0
    labels: Counter[str] = field(default_factory=Counter)

    @property
    def label(self) -> str:
        label, count = self.labels.most_common(1)[0]
        sure = count >= max(_SIGHTINGS_OF_A_SHAPE, _LEAST_SHARE * self.sightings)
        return label if sure or label == SEGMENT else UNKNOWN


class UnderwaterMapper:
    def __init__(self, settings: Submarine) -> None:
        self._settings = settings
        self._place = self._velocity = Point(0.0, 0.0)
        self._marks: list[_Mark] = []
        self._rings: tuple[tuple[float, float, float], ...] = ()
        self._rings_at = -math.inf
        self._was_aboard = True
        self.seabed = Seabed()

    def follow(
        self,
        state: SubmarineState,
        frames: list[UnderwaterFrame],
        boat: Pose,
        time: float,
        dt: float,
    ) -> Diver:
        seen = boat.to_world(state.forward, state.right)
        if self._was_aboard:
            self._place, self._velocity = seen, Point(0.0, 0.0)
        else:
            self._filter(seen, dt)
        self._was_aboard = state.tether == 0
        pose = self._place.facing(state.heading)
        for frame in frames:
            if frame.rings:
                self._rings, self._rings_at = tuple(map(self._from_jaws, frame.rings)), frame.time
            if frame.seabed:
                self._map(frame.seabed, pose, round(frame.seconds / _FRAME_SECONDS))
        rings = self._rings if time - self._rings_at < _RING_FRESH_SECONDS else ()
        return Diver(
            pose,
            state.depth,
            state.tether,
            state.jaws_shut,
            state.holding,
            rings,
            self._settings.swath,
        )

    def _filter(self, seen: Point, dt: float) -> None:
        expected = [at + speed * dt for at, speed in zip(self._place, self._velocity, strict=True)]
        errors = [now - was for now, was in zip(seen, expected, strict=True)]
        self._place = Point(
            *(at + _PLACE_GAIN * by for at, by in zip(expected, errors, strict=True))
        )
        self._velocity = Point(
            *(was + _VELOCITY_GAIN * by for was, by in zip(self._velocity, errors, strict=True))
        )

    def _from_jaws(self, ring: RingReading) -> tuple[float, float, float]:
        level = ring.range * math.cos(ring.dip)
        return (
            level * math.cos(ring.bearing) - self._settings.jaws_forward,
            level * math.sin(ring.bearing),
            ring.range * math.sin(ring.dip),
        )

    def _map(self, readings: tuple[SeabedReading, ...], pose: Pose, worth: int) -> None:
        for reading in readings:
            seen = pose.to_world(reading.forward, reading.right)
            mark = min(self._marks, key=lambda each: each.place.distance_to(seen), default=None)
            if mark is None or mark.place.distance_to(seen) > _SAME_MARK:
                self._marks.append(mark := _Mark(seen))
            mark.sightings += worth
            bearing, gap = mark.place.bearing_to(seen), mark.place.distance_to(seen)
            mark.place = mark.place.moved(bearing, worth * gap / mark.sightings)
            mark.labels[reading.label] += worth
        # A stray reading can start a twin of a mark, but the mark itself is seen more often.
        sure: list[_Mark] = []
        for mark in sorted(self._marks, key=lambda each: -each.sightings):
            alone = all(mark.place.distance_to(each.place) > 1.2 * _SAME_MARK for each in sure)
            if alone and mark.sightings >= _SIGHTINGS_TO_CONFIRM:
                sure.append(mark)
        labelled = [(mark.place, mark.label) for mark in sure]
        self.seabed = Seabed(
            tuple(each for each in labelled if each[1] != SEGMENT),
            tuple(place for place, label in labelled if label == SEGMENT),
        )
