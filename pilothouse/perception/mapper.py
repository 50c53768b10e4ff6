"""Builds the map of objects from anonymous detections, and keeps what is over the horizon."""

import math
from collections.abc import Iterable, Mapping

import numpy as np
import shapely

from pilothouse.perception.association import (
    HEADING_ERROR,
    associate,
    associate_by_bearing,
    nearness,
)
from pilothouse.perception.landmarks import Landmark
from pilothouse.perception.lists import ListFuser
from pilothouse.perception.sightings import SightingFuser
from pilothouse.perception.track import SIGHTING, Track
from pilothouse.world.beliefs import MappedObject, Motion
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.kinds import STANDARD_KINDS, Kind
from pilothouse.world.messages import (
    AttributeFrame,
    ColorFrame,
    ObjectList,
    ObjectScan,
    SightingFrame,
)
from pilothouse.world.readings import AttributeVote
from pilothouse.world.sensors import Sensors
from pilothouse.world.sight import sight_of

# Within this share of the LiDAR's range a tall buoy shows, so silence means that it has gone.
SURE_HORIZON = 0.7
# What has been seen only briefly is doubted further out too.
_GHOST_HORIZON = 0.95
# One that was never seen from beyond this share of the range may be too low to show from there.
_LOW_HORIZON = 0.45
# Within this share, even the lowest buoy shows.
_LEAST_HORIZON = 0.25
_MISSES_TO_FORGET = 20
_MISSES_TO_FORGET_A_GLIMPSE = 2
_MISSES_TO_FORGET_A_MOVER = 8
# The list of nearby tracks is made afresh when the boat has moved this far.
_NEARBY_SLACK = 10.0
_SECONDS_TO_ABSORB = 0.5
_HITS_WHEN_RESTORED = 6
_LEAST_TURN, _SECONDS_IN_VIEW = 0.002, 3.0
# Most of an error in the heading lasts, and so moves no object from one scan to the next.
_PASSING_SHARE = 0.25
# A new value is believed after twelve frames, which is longer than a spell of wrong readings.
_SHARE_OF_A_FRAME = 0.09


class Mapper:
    def __init__(
        self, sensors: Sensors, kinds: Mapping[str, Kind] = STANDARD_KINDS, hull_length: float = 0.0
    ) -> None:
        self._sights = [sight_of(each, hull_length) for each in sensors.cameras]
        # The polygons of docks, which hide what is behind them.
        self.structures = np.empty(0, object)
        self._kinds = kinds
        self._lidar = sensors.lidar
        self._camera_range = max((camera.range for camera in sensors.cameras), default=1.0)
        self._tracks: dict[int, Track] = {}
        self._nearby: list[Track] = []
        self._nearby_at: Point | None = None
        self._lists = ListFuser()
        self._sightings = SightingFuser(sensors.cameras, self._sights)
        # The standard deviation of the boat's own heading.
        self.heading_error = self._turn = 0.0
        self.next_id = 1
        self.objects: dict[int, MappedObject] = {}
        self.glimpses: tuple[MappedObject, ...] = ()

    def restore(self, objects: Iterable[MappedObject], next_id: int) -> None:
        self.objects = {found.id: found for found in objects}
        self._tracks = {
            found.id: Track(found._replace(confidence=1.0), 0.25, _HITS_WHEN_RESTORED)
            for found in self.objects.values()
        }
        self.next_id = next_id

    def in_sight(self) -> tuple[MappedObject, ...]:
        """Every object that a sensor could reach, however large the map is."""
        if self._camera_range > self._lidar.range or self._nearby_at is None:
            return tuple(self.objects.values())
        ids = sorted(each.id for each in self._nearby if each.id in self.objects)
        return tuple(self.objects[each] for each in ids)

    def lasting(self) -> list[MappedObject]:
        """What is worth remembering after a restart: not movers, nor mere hearsay."""
        return [
            found
            for found in self.objects.values()
            if not found.moving and self._tracks[found.id].hits
        ]

    def turn(self, time: float, here: Point, angle: float) -> None:
        """The heading has been put right, so what is in view lies elsewhere than was thought."""
        self._turn += angle
        if abs(self._turn) > _LEAST_TURN:
            was, now, self._turn = here.facing(0.0), here.facing(self._turn), 0.0
            for track in self._nearby:
                if track.hits and time - track.last_seen < _SECONDS_IN_VIEW:
                    track.north, track.east = now.to_world(*was.to_body(track.point))

    def take_scan(
        self, scan: ObjectScan, motion: Motion, *, navigating_by_it: bool, adding: bool = True
    ) -> list[Landmark]:
        """Without GPS, settled objects stay put and are handed back to locate the boat by.

        Unless `adding`, what matches nothing is only a glimpse, for this one scan.
        """
        self._gather_nearby(motion.point)
        for track in self._nearby:
            track.predict(scan.time, pinned=navigating_by_it and track.is_landmark)
        pose = motion.pose
        detections = [seen for seen in scan.detections if math.isfinite(sum(seen[:3]))]
        places = [pose.to_world(seen.forward, seen.right) for seen in detections]
        distances = [math.hypot(seen.forward, seen.right) for seen in detections]
        noises = [self._noise(distance) for distance in distances]
        radii = [seen.radius for seen in detections]
        matches, strangers = associate(self._nearby, places, noises, motion.uncertainty, radii)
        landmarks = []
        for index, track in matches.items():
            seen = detections[index]
            track.sighted(scan.time, seen.radius)
            track.seen_within = max(track.seen_within, distances[index])
            self._sightings.placed(track)
            # In a calm, a far beam cuts the same slice for minutes, and would win any vote.
            if not (scan.sparse and track.outranked(seen.kind, distances[index])):
                track.kind.add(seen.kind, nearness(distances[index], self._lidar.range) / 2)
            if navigating_by_it and track.is_landmark:
                landmarks.append(Landmark(track.point, seen[:2], 2 * noises[index]))
            else:
                track.correct(places[index], noises[index] ** 2)
        new = {
            index: MappedObject(
                0, *places[index], radii[index], last_seen=scan.time, confidence=SIGHTING
            )
            for index in strangers
        }
        if adding:
            self._nearby += [Track(found, noises[index] ** 2) for index, found in new.items()]
        self._publish(scan.time, motion.point, scan)
        if not adding:
            self.glimpses += tuple(new.values())
        if scan.parts_of_structures:
            self._absorb(scan)
        return landmarks

    def take_list(self, told: ObjectList, time: float, motion: Motion) -> None:
        """Another source's objects join the tracks that they fit, however far off."""
        self._gather_nearby(motion.point)
        tracks = list(dict.fromkeys([*self._nearby, *self._tracks.values()]))
        told_of = self._lists.fuse(told, time, motion.pose, tracks)
        self._nearby = list(dict.fromkeys([*self._nearby, *told_of]))
        self._publish(time, motion.point, None)

    def take_sightings(self, frame: SightingFrame, motion: Motion) -> None:
        self._gather_nearby(motion.point)
        kept = self._sightings.fuse(frame, motion.pose, self._nearby)
        self._forget(set(self._nearby) - set(kept))
        self._nearby = kept
        self._publish(frame.time, motion.point, None)

    def carry_on(self, time: float, here: Point) -> None:
        """With no scan, what other sources have told of still moves on, and lapses."""
        if told := [track for track in self._nearby if track.told_until > -math.inf]:
            for track in told:
                track.predict(time)
            self._publish(time, here, None)

    def _absorb(self, scan: ObjectScan) -> None:
        """Forgets what has turned out to be the first glimpse of a dock."""
        parts = filter(None, map(self._tracks.get, scan.parts_of_structures))
        since = scan.time - _SECONDS_TO_ABSORB
        self._forget({each for each in parts if each.last_seen < since > each.told_until})

    def _forget(self, gone: set[Track]) -> None:
        if gone:
            self._nearby = [track for track in self._nearby if track not in gone]
            self._tracks = {key: each for key, each in self._tracks.items() if each not in gone}
            self.objects = {key: each for key, each in self.objects.items() if key in self._tracks}

    def take_colors(self, frame: ColorFrame, motion: Motion) -> None:
        """Colours reach `objects` with the next scan."""
        pose, reach = motion.pose, max((each.close for each in self._sights), default=0.0)
        close = [
            track
            for track in self._nearby
            if math.hypot(track.north - pose.north, track.east - pose.east) <= reach
            and any(sight.is_close(pose, track.point) for sight in self._sights)
        ]
        for index, track in self._tracks_read(frame, pose).items():
            *_, color, confidence = frame.readings[index]
            weight = confidence * nearness(pose.point.distance_to(track.point), self._camera_range)
            track.color.add(color, weight, close=track in close)
        for track in close:
            track.color.watched(close=True)

    def places_of(self, frame: ColorFrame, pose: Pose) -> list[Point]:
        """Each reading's place is that of the object that it fits, if there is one."""
        tracks = self._tracks_read(frame, pose)
        return [
            tracks[index].point if index in tracks else pose.to_world(each.forward, each.right)
            for index, each in enumerate(frame.readings)
        ]

    def take_attributes(self, frame: AttributeFrame, motion: Motion) -> None:
        for index, track in self._tracks_read(frame, motion.pose).items():
            track.read(frame.readings[index].attributes, _SHARE_OF_A_FRAME)

    def take_vote(self, vote: AttributeVote) -> None:
        if track := self._tracks.get(vote.object):
            track.read([(vote.name, vote.value)], vote.confidence)
            self.objects = self.objects | {track.id: track.belief}

    def _tracks_read(self, frame: ColorFrame | AttributeFrame, pose: Pose) -> dict[int, Track]:
        """By the index of each reading that fits one."""
        return associate_by_bearing(self._nearby, pose, [each[:2] for each in frame.readings])

    def _noise(self, distance: float) -> float:
        own = self._lidar.noise + self._lidar.noise_per_metre * distance
        turning = max(HEADING_ERROR, _PASSING_SHARE * self.heading_error)
        return math.hypot(own, turning * distance, 0.05)

    def _gather_nearby(self, here: Point) -> None:
        if self._nearby_at is None or here.distance_to(self._nearby_at) > _NEARBY_SLACK:
            reach = self._lidar.range + _NEARBY_SLACK + 2
            self._nearby_at = here
            restless = (
                each for each in self._nearby if not each.id or each.moving or not each.hits
            )
            near = (each for each in self._tracks.values() if here.distance_to(each.point) < reach)
            self._nearby = list(dict.fromkeys([*restless, *near]))

    def _publish(self, time: float, here: Point, scan: ObjectScan | None) -> None:
        objects = dict(self.objects)
        kept = []
        for track in self._nearby:
            if track.last_seen < time > track.told_until and self._has_gone(track, here, scan):
                self._tracks.pop(track.id, None)
                objects.pop(track.id, None)
                continue
            kept.append(track)
            track.kinds = self._kinds
            if track.confirmed and not track.id:
                track.id, self.next_id = self.next_id, self.next_id + 1
                self._tracks[track.id] = track
            if track.confirmed and (track.changed or track.moving):
                objects[track.id], track.changed = track.belief, False
        self._nearby, self.objects = kept, objects
        self.glimpses = tuple(
            track.belief for track in kept if not track.confirmed and track.presence >= SIGHTING
        )

    def _has_gone(self, track: Track, here: Point, scan: ObjectScan | None) -> bool:
        if scan is None or not track.hits:
            return not track.hits
        if not track.confirmed:
            allowed = _MISSES_TO_FORGET_A_GLIMPSE * scan.patience
        elif track.moving:
            allowed = _MISSES_TO_FORGET_A_MOVER * math.sqrt(scan.patience)
        elif self._should_show(track, here, scan):
            allowed = _MISSES_TO_FORGET * scan.patience
        else:
            return False
        track.misses += 1
        track.changed |= track.misses % 5 == 0
        return track.misses >= allowed

    def _should_show(self, track: Track, here: Point, scan: ObjectScan) -> bool:
        reach = self._lidar.range
        distance = math.hypot(track.north - here.north, track.east - here.east)
        if not scan.blind <= distance < _GHOST_HORIZON * reach:
            return False
        brief, kind = track.is_brief and not scan.sparse, self._kinds.get(track.kind.label)
        horizon = reach if brief else SURE_HORIZON * reach
        if track.seen_within < _LOW_HORIZON * reach or (kind and kind.low and not brief):
            horizon = min(horizon, max(track.seen_within, _LEAST_HORIZON * reach))
        if distance >= horizon:
            return False
        ray = here.facing(here.bearing_to(track.point))
        for other in self._nearby:
            along, aside = ray.to_body(other.point)
            if (
                0 < along < distance - 1
                and abs(aside) < 1.3 * other.radius + 0.2
                and not other.misses
            ):
                return False
        line = shapely.LineString([here, ray.to_world(max(0.0, distance - track.radius - 0.5))])
        return not shapely.dwithin(self.structures, line, 0.3).any()
