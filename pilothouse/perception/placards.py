"""Maps placards, voting on their symbols, and follows the holes in them."""

import cmath
import math
from collections.abc import Iterable, Iterator

from pilothouse.perception.votes import ColorVotes, Votes
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.findings import Bay, Hole, Placard
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import SymbolFrame, SymbolReading
from pilothouse.world.payload_messages import HoleReading

_SAME_PLACARD = 1.0
_SIGHTINGS_TO_CONFIRM = 3
# With a plain GPS, what is seen again after a time may lie this far from where it was mapped.
_MOST_SHIFT, _SECONDS_UNSEEN = 3.0, 10.0
_SIGHTINGS_AVERAGED = 15
# A misreading comes in a spell of several frames, so each frame is less than a whole vote.
_VOTE = 0.25
_RANGE_DEVIATIONS = 3.5
# A smaller object carries no placard. On a larger one, it is about this share of the way out.
_LEAST_CARRIER, _OUT_FROM_THE_MIDDLE = 0.6, 0.7
_BEHIND_A_BAY, _NOISE_ONCE_PLACED = 0.25, 0.15
_SAME_HOLE = 0.4
_HOLE_FRESH_SHARE = 0.25
_SECONDS_TO_FORGET_A_HOLE = 1.0


class _Sign:
    def __init__(self, known: Placard, sightings: int, noise: float = 0.0) -> None:
        self.placard = known
        self.sightings, self.noise, self.seen_at = sightings, noise, -math.inf
        self._colors = ColorVotes(known.color, 0.8, from_afar=known.from_afar)
        self._shapes = Votes(known.shape, 0.8)

    def take(self, pose: Pose, noise: float, reading: SymbolReading, *, close: bool) -> None:
        self.sightings += 1
        was, turn = self.placard, 1 / min(self.sightings, _SIGHTINGS_AVERAGED)
        # A better range outweighs all that came before it, and a worse one counts for little.
        worth = turn * (self.noise + _NOISE_ONCE_PLACED) ** 2 / (noise + _NOISE_ONCE_PLACED) ** 2
        share = worth / (worth + 1 - turn)
        self.noise += share * (noise - self.noise)
        self._colors.add(reading.color, _VOTE, close=close)
        self._colors.watched(close=close)
        self._shapes.add(reading.shape, _VOTE)
        self.placard = Placard(
            was.id,
            was.north + share * (pose.north - was.north),
            was.east + share * (pose.east - was.east),
            cmath.phase(cmath.rect(1 - turn, was.facing) + cmath.rect(turn, pose.heading)),
            self._colors.label,
            self._shapes.label,
            self._colors.from_afar,
        )

    def replaces(self, other: "_Sign") -> bool:
        new, old = self.placard, other.placard
        return (
            new.is_read
            and other.seen_at < self.seen_at - _SECONDS_UNSEEN
            and old.could_show(new.color, new.shape)
            and old.point.distance_to(new.point) < _MOST_SHIFT
            and math.cos(old.facing - new.facing) > 0.8
        )


class PlacardMapper:
    def __init__(self, close_range: float = 0.0) -> None:
        self._close_range = close_range
        self._signs: list[_Sign] = []
        self.placards: tuple[Placard, ...] = ()
        self.holes: tuple[Hole, ...] = ()

    def restore(self, placards: Iterable[Placard]) -> None:
        self.placards = tuple(placards)
        self._signs = [_Sign(each, _SIGHTINGS_TO_CONFIRM) for each in self.placards]

    def take_symbols(
        self,
        frame: SymbolFrame,
        pose: Pose,
        objects: Iterable[MappedObject] = (),
        bays: Iterable[Bay] = (),
    ) -> None:
        """A rough range is put right by the object, or the bay, that the placard stands on."""
        for reading in frame.readings:
            if not math.isfinite(sum(reading[:3]) + reading.range_noise):
                continue
            ray = pose.point.facing(pose.heading + math.atan2(reading.right, reading.forward))
            distance, noise = math.hypot(*reading[:2]), reading.range_noise
            facing = pose.heading + reading.facing
            if noise:
                ranges = sorted((abs(e - distance), e) for e in _ranges(ray, facing, objects, bays))
                if ranges and ranges[0][0] < _RANGE_DEVIATIONS * noise + _SAME_PLACARD:
                    distance, noise = ranges[0][1], min(noise, _NOISE_ONCE_PLACED)
            seen, close = ray.to_world(distance).facing(facing), distance <= self._close_range
            sign = self._sign_at(seen, ray.heading, noise)
            sign.take(seen, noise, reading, close=close)
            sign.seen_at = frame.time
            self._signs = [each for each in self._signs if not sign.replaces(each)]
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

    def _sign_at(self, pose: Pose, bearing: float, noise: float) -> _Sign:
        """Two placards back to back are told apart by the way that they face."""
        near = []
        for index, sign in enumerate(self._signs):
            along, aside = pose.point.facing(bearing).to_body(sign.placard.point)
            slack = _SAME_PLACARD + _RANGE_DEVIATIONS * math.hypot(noise, sign.noise)
            gap = math.hypot(along / slack, aside / (_SAME_PLACARD + sign.noise))
            if gap < 1 and math.cos(sign.placard.facing - pose.heading) > 0.6:
                near.append((gap, index))
        if near:
            return self._signs[min(near)[1]]
        number = max((sign.placard.id for sign in self._signs), default=0) + 1
        self._signs.append(_Sign(Placard(number, *pose, from_afar=True), 0, noise))
        return self._signs[-1]


def _ranges(
    ray: Pose, facing: float, objects: Iterable[MappedObject], bays: Iterable[Bay]
) -> Iterator[float]:
    """How far along the ray a placard that faces this way could be."""
    for each in objects:
        if each.radius > _LEAST_CARRIER and abs(ray.to_body(each.point)[1]) < each.radius + 0.3:
            yield ray.to_body(each.point.moved(facing, _OUT_FROM_THE_MIDDLE * each.radius))[0]
    for bay in bays:
        inward = math.cos(ray.heading - bay.mouth.heading)
        if inward > 0.3 and math.cos(facing - bay.mouth.heading) < -0.5:
            distance = (bay.length + _BEHIND_A_BAY - bay.mouth.to_body(ray.point)[0]) / inward
            if abs(bay.mouth.to_body(ray.to_world(distance))[1]) < bay.width / 2:
                yield distance
