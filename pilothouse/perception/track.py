"""One object followed over time."""

import math
from collections.abc import Iterable, Mapping

from pilothouse.perception.votes import ColorVotes, RecentVotes, Votes, evidence
from pilothouse.world.beliefs import Attribute, MappedObject
from pilothouse.world.geometry import Point
from pilothouse.world.kinds import STANDARD_KINDS, Kind
from pilothouse.world.messages import UNKNOWN, Listed

# Three sightings by the LiDAR confirm an object.
SIGHTING, _CONFIRMED_AT = 0.55, 0.9
_HITS_TO_BE_A_LANDMARK = 15
_SECONDS_TO_BE_REAL, _MAY_BE_A_GHOST = 12.0, 0.6
# Slower than this is a buoy swinging on its mooring.
_SLOWEST_MOVER = 0.1
# A wobble in the boat's own position must not set a moored buoy moving, and so break up a gate.
_SLOWEST_ADRIFT = 0.4
_MOST_ATTRIBUTES = 20
_STILL_AGILITY, _MOVING_AGILITY = 0.002, 0.02
_SIGHTINGS_TO_BE_STILL = 15
# How far a moored buoy may have wandered while out of sight.
_MOST_WANDER = 1.0
_MISSES_TO_HALVE = 50
_NEARER_VIEW = 1.5


class Track:
    """A constant-velocity Kalman filter. North and east share one covariance."""

    def __init__(self, seen: MappedObject, variance: float, hits: int = 1) -> None:
        self.id = seen.id
        self.north, self.east = seen.point
        self.radius = seen.radius
        self.kind = Votes(seen.kind, seen.kind_confidence)
        self.color = ColorVotes(
            seen.color, seen.color_confidence, from_afar=seen.from_afar or not seen.id
        )
        self.kinds: Mapping[str, Kind] = STANDARD_KINDS
        self._attributes = seen.attributes
        self._attribute_votes = {each.name: RecentVotes(*each[1:]) for each in seen.attributes}
        self.last_seen = self._time = seen.last_seen
        self.first_seen = -math.inf if seen.id else seen.last_seen
        # The furthest that our own LiDAR has seen it from.
        self.seen_within = 0.0
        self.hits = hits
        self.presence = seen.confidence
        # Another source vouches for it until then.
        self.told_until = -math.inf
        self.changed = True
        self._named_from = math.inf
        self.misses = 0
        self.moving = False
        self._slow_for = 0
        self.variance = variance
        self._velocity_north = self._velocity_east = self._shared = 0.0
        self._velocity_variance = 1.0

    @property
    def confirmed(self) -> bool:
        return self.presence >= _CONFIRMED_AT

    @property
    def is_brief(self) -> bool:
        """Only our LiDAR has seen it, and not for long. It may be a wake or a patch of weed."""
        vouched_for = self.told_until > -math.inf or self.color.label != UNKNOWN
        return 0 < self.last_seen - self.first_seen < _SECONDS_TO_BE_REAL and not vouched_for

    @property
    def is_landmark(self) -> bool:
        return self.hits >= _HITS_TO_BE_A_LANDMARK and not self.moving

    @property
    def point(self) -> Point:
        return Point(self.north, self.east)

    @property
    def belief(self) -> MappedObject:
        kind, color = self.kind, self.color
        presence = min(self.presence, _MAY_BE_A_GHOST) if self.is_brief else self.presence
        velocity = (self._velocity_north, self._velocity_east) if self.moving else (0.0, 0.0)
        return MappedObject(
            self.id,
            self.north,
            self.east,
            self.radius,
            kind.label,
            color.label,
            kind.confidence,
            color.confidence,
            self.last_seen,
            *velocity,
            round(presence / (1 + self.misses / _MISSES_TO_HALVE), 2),
            self._attributes,
            color.from_afar,
        )

    def predict(self, time: float, *, pinned: bool = False) -> None:
        """A pinned track stays exactly where it is, to serve as a landmark."""
        dt, self._time = max(0.0, time - self._time), time
        if pinned or (not self.moving and time - self.last_seen > 1.0):
            self._velocity_north = self._velocity_east = self._shared = 0.0
            self._velocity_variance = max(self._velocity_variance, 0.01)
            if not pinned and self.variance < _MOST_WANDER**2:
                self.variance = min(_MOST_WANDER**2, self.variance + 0.02 * dt)
            return
        agility = _MOVING_AGILITY if self.moving else _STILL_AGILITY
        self.north += self._velocity_north * dt
        self.east += self._velocity_east * dt
        self.variance += dt * (2 * self._shared + dt * self._velocity_variance)
        self._shared += dt * self._velocity_variance
        self._velocity_variance += agility * dt

    def sighted(self, time: float, radius: float) -> None:
        self.hits += 1
        self.radius += (radius - self.radius) / min(self.hits, 30)
        self._noticed(time, SIGHTING)

    def outranked(self, kind: str, distance: float) -> bool:
        """Whether its kind is known from much nearer than this view of it."""
        if kind == self.kind.label != UNKNOWN:
            self._named_from = min(self._named_from, distance)
        return self.kind.label != UNKNOWN and distance > _NEARER_VIEW * self._named_from + 5

    def told(self, listed: Listed, time: float, lifetime: float) -> None:
        """Takes all but the place from another source. Our own measure of size is better."""
        self._noticed(time, listed.confidence)
        self.told_until = max(self.told_until, time + lifetime)
        self.kind.add(listed.kind, evidence(listed.confidence))
        self.color.add(listed.color, evidence(listed.confidence), close=False)
        self.read(listed.attributes, listed.confidence)
        if listed.radius is not None and not self.hits:
            self.radius = listed.radius
        if listed.velocity is not None:
            self._velocity_north, self._velocity_east = listed.velocity
            self._velocity_variance, self._shared = 0.05, 0.0
            self.moving, self._slow_for = math.hypot(*listed.velocity) > _SLOWEST_MOVER, 0

    def read(self, attributes: Iterable[tuple[str, str]], share: float) -> None:
        votes = self._attribute_votes
        for name, value in attributes:
            if name in votes or len(votes) < _MOST_ATTRIBUTES:
                votes.setdefault(name, RecentVotes()).add(value, share)
        self._attributes = tuple(
            Attribute(name, each.label, round(each.confidence, 2))
            for name, each in votes.items()
            if each.label != UNKNOWN
        )
        self.changed = True

    def _noticed(self, time: float, confidence: float) -> None:
        self.presence += (1 - self.presence) * confidence
        self.misses, self.last_seen, self.changed = 0, time, True

    def correct(self, place: Point, variance: float) -> None:
        north, east = place.north - self.north, place.east - self.east
        if north * north + east * east > 10 * (self.variance + variance):
            # It may have turned, or got under way.
            self._velocity_variance += 0.3 if self.moving else 0.02
        gain, velocity_gain = (
            each / (self.variance + variance) for each in (self.variance, self._shared)
        )
        self.north += gain * north
        self.east += gain * east
        self._velocity_north += velocity_gain * north
        self._velocity_east += velocity_gain * east
        self._velocity_variance -= velocity_gain * self._shared
        self._shared *= 1 - gain
        self.variance *= 1 - gain
        speed = math.hypot(self._velocity_north, self._velocity_east)
        # Far off, an error in the boat's heading lingers and looks like motion.
        doubt = math.sqrt(variance) + 2.5 * math.sqrt(self._velocity_variance)
        self._slow_for = self._slow_for + 1 if speed < 1.5 * _SLOWEST_MOVER else 0
        if self.moving:
            self.moving = self._slow_for < _SIGHTINGS_TO_BE_STILL
        else:
            moored = (kind := self.kinds.get(self.kind.label)) is not None and kind.moored
            self.moving = speed > (_SLOWEST_ADRIFT if moored else _SLOWEST_MOVER / 2) + doubt
