"""Maps placards, voting on their symbols, and follows the holes in them."""

import cmath
import math
from collections.abc import Iterable

from pilothouse.perception.votes import Votes
from pilothouse.world.findings import Hole, Placard
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import SymbolFrame
from pilothouse.world.payload_messages import HoleReading

_SAME_PLACARD = 1.0
_SIGHTINGS_TO_CONFIRM = 3
_SIGHTINGS_AVERAGED = 15
# A misreading comes in a spell of several frames, so each frame is less than a whole vote.
_VOTE = 0.25
_SAME_HOLE = 0.4
_HOLE_FRESH_SHARE = 0.25
_SECONDS_TO_FORGET_A_HOLE = 1.0


class _Sign:
    def __init__(self, known: Placard, sightings: int) -> None:
        self.placard = known
        self.sightings = sightings
        self._colors, self._shapes = Votes(known.color, 0.8), Votes(known.shape, 0.8)

    def take(self, pose: Pose, color: str, shape: str) -> None:
        self.sightings += 1
        was, share = self.placard, 1 / min(self.sightings, _SIGHTINGS_AVERAGED)
        self._colors.add(color, _VOTE)
        self._shapes.add(shape, _VOTE)
        self.placard = Placard(
            was.id,
            was.north + share * (pose.north - was.north),
            was.east + share * (pose.east - was.east),
            cmath.phase(cmath.rect(1 - share, was.facing) + cmath.rect(share, pose.heading)),
            self._colors.label,
            self._shapes.label,
        )


class PlacardMapper:
    def __init__(self) -> None:
        self._signs: list[_Sign] = []
        self.placards: tuple[Placard, ...] = ()
        self.holes: tuple[Hole, ...] = ()

    def restore(self, placards: Iterable[Placard]) -> None:
        self.placards = tuple(placards)
        self._signs = [_Sign(each, _SIGHTINGS_TO_CONFIRM) for each in self.placards]

    def take_symbols(self, frame: SymbolFrame, pose: Pose) -> None:
        for reading in frame.readings:
            if math.isfinite(sum(reading[:3])):
                seen = pose.to_world(reading.forward, reading.right)
                facing = seen.facing(pose.heading + reading.facing)
                self._sign_at(facing).take(facing, reading.color, reading.shape)
        if frame.readings:
            sure = (each for each in self._signs if each.sightings >= _SIGHTINGS_TO_CONFIRM)
            self.placards = tuple(each.placard for each in sure)

    def take_hole(self, reading: HoleReading, pose: Pose) -> None:
        place = pose.to_world(reading.forward, reading.right)
        seen = (*place, reading.height, reading.size)
        others = []
        for hole in self.holes:
            if hole.place.distance_to(place) < _SAME_HOLE:
                was = (*hole.place, hole.height, hole.size)
                north, east, height, size = (
                    old + _HOLE_FRESH_SHARE * (new - old)
                    for old, new in zip(was, seen, strict=True)
                )
                seen = (north, east, height, size)
            elif reading.time - hole.last_seen < _SECONDS_TO_FORGET_A_HOLE:
                others.append(hole)
        self.holes = (*others, Hole(Point(*seen[:2]), *seen[2:], reading.time))

    def _sign_at(self, pose: Pose) -> _Sign:
        """Two placards back to back are told apart by the way that they face."""
        near = [
            (gap, index)
            for index, sign in enumerate(self._signs)
            if (gap := sign.placard.point.distance_to(pose.point)) < _SAME_PLACARD
            and math.cos(sign.placard.facing - pose.heading) > 0.6
        ]
        if near:
            return self._signs[min(near)[1]]
        number = max((sign.placard.id for sign in self._signs), default=0) + 1
        self._signs.append(_Sign(Placard(number, *pose), 0))
        return self._signs[-1]
