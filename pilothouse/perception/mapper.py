"""Builds the map of objects from anonymous detections, and keeps what is over the horizon."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pilothouse.perception.track import HITS_TO_CONFIRM, Track
from pilothouse.world.beliefs import MappedObject, Motion
from pilothouse.world.geometry import Point
from pilothouse.world.messages import ColorFrame, ObjectScan
from pilothouse.world.vessel import Sensors

# Within this share of the LiDAR's range even a low buoy shows, so silence means it has gone.
SURE_HORIZON = 0.7
_MISSES_TO_FORGET = 20
_MISSES_TO_FORGET_A_GLIMPSE = 2
_MISSES_TO_FORGET_A_MOVER = 8
_HEADING_ERROR = 0.006
# The list of nearby tracks is made afresh when the boat has moved this far.
_NEARBY_SLACK = 10.0


class Landmark(NamedTuple):
    mapped_at: Point
    seen_at: tuple[float, float]
    noise: float


class Mapper:
    def __init__(self, sensors: Sensors) -> None:
        self._lidar = sensors.lidar
        self._camera_range = max((camera.range for camera in sensors.cameras), default=1.0)
        self._tracks: dict[int, Track] = {}
        self._nearby: list[Track] = []
        self._nearby_at: Point | None = None
        self.next_id = 1
        self.objects: dict[int, MappedObject] = {}
        self.glimpses: tuple[MappedObject, ...] = ()

    def restore(self, objects: Iterable[MappedObject], next_id: int) -> None:
        self.objects = {found.id: found for found in objects}
        self._tracks = {
            found.id: Track(found, 0.25, 2 * HITS_TO_CONFIRM) for found in self.objects.values()
        }
        self.next_id = next_id

    def take_scan(
        self, scan: ObjectScan, motion: Motion, *, navigating_by_it: bool
    ) -> list[Landmark]:
        """Without GPS, settled objects stay put and are handed back to locate the boat by."""
        self._gather_nearby(motion.point)
        for track in self._nearby:
            track.predict(scan.time, pinned=navigating_by_it and track.is_landmark)
        pose = motion.pose
        detections = [seen for seen in scan.detections if math.isfinite(sum(seen[:3]))]
        places = [pose.to_world(seen.forward, seen.right) for seen in detections]
        distances = [math.hypot(seen.forward, seen.right) for seen in detections]
        noises = [self._noise(distance) for distance in distances]
        matches, strangers = _associate(self._nearby, places, noises, motion.uncertainty)
        landmarks = []
        for index, track in matches.items():
            seen = detections[index]
            track.sighted(scan.time, seen.radius)
            track.kind.add(seen.kind, _nearness(distances[index], self._lidar.range) / 2)
            if navigating_by_it and track.is_landmark:
                landmarks.append(Landmark(track.point, seen[:2], 2 * noises[index]))
            else:
                track.correct(places[index], noises[index] ** 2)
        for index in strangers:
            radius = detections[index].radius
            track = Track(
                MappedObject(0, *places[index], radius, last_seen=scan.time), noises[index] ** 2
            )
            self._nearby.append(track)
        self._publish(scan.time, motion.point)
        return landmarks

    def take_colors(self, frame: ColorFrame, motion: Motion) -> None:
        """Colours reach `objects` with the next scan."""
        pose = motion.pose
        places = [pose.to_world(reading.forward, reading.right) for reading in frame.readings]
        distances = [math.hypot(reading.forward, reading.right) for reading in frame.readings]
        noises = [self._noise(distance) for distance in distances]
        for index, track in _associate(self._nearby, places, noises, 0.0)[0].items():
            weight = _nearness(distances[index], self._camera_range)
            track.color.add(frame.readings[index].color, weight)

    def _noise(self, distance: float) -> float:
        own = self._lidar.noise + self._lidar.noise_per_metre * distance
        return math.hypot(own, _HEADING_ERROR * distance, 0.05)

    def _gather_nearby(self, here: Point) -> None:
        if self._nearby_at is None or here.distance_to(self._nearby_at) > _NEARBY_SLACK:
            reach = self._lidar.range + _NEARBY_SLACK + 2
            self._nearby_at = here
            self._nearby = [track for track in self._nearby if not track.id or track.moving] + [
                track
                for track in self._tracks.values()
                if not track.moving and here.distance_to(track.point) < reach
            ]

    def _publish(self, time: float, here: Point) -> None:
        objects = dict(self.objects)
        kept = []
        for track in self._nearby:
            if track.last_seen < time and self._has_gone(track, here):
                self._tracks.pop(track.id, None)
                objects.pop(track.id, None)
                continue
            kept.append(track)
            if track.confirmed and not track.id:
                track.id, self.next_id = self.next_id, self.next_id + 1
                self._tracks[track.id] = track
            if track.confirmed and (track.last_seen == time or track.moving):
                objects[track.id] = track.belief
        self._nearby, self.objects = kept, objects
        self.glimpses = tuple(track.belief for track in kept if not track.confirmed)

    def _has_gone(self, track: Track, here: Point) -> bool:
        if not track.confirmed:
            allowed = _MISSES_TO_FORGET_A_GLIMPSE
        elif track.moving:
            allowed = _MISSES_TO_FORGET_A_MOVER
        elif here.distance_to(track.point) < SURE_HORIZON * self._lidar.range:
            allowed = _MISSES_TO_FORGET
        else:
            return False
        track.misses += 1
        return track.misses >= allowed


def _nearness(distance: float, reach: float) -> float:
    return min(1.0, max(0.2, 1.25 - distance / reach))


def _associate(
    tracks: Sequence[Track], places: Sequence[Point], noises: Sequence[float], own_error: float
) -> tuple[dict[int, Track], list[int]]:
    """Pairs sightings with tracks, nearest first, and lists the sightings that fit no track."""
    if not tracks or not places:
        return {}, list(range(len(places)))
    known = np.array([(t.north, t.east, t.variance, t.radius + 0.5 * t.moving) for t in tracks])
    seen = np.array([(*place, noise) for place, noise in zip(places, noises, strict=True)])
    gaps = np.hypot(seen[:, :1] - known[:, 0], seen[:, 1:2] - known[:, 1])
    gates = known[:, 3] + 3.5 * np.sqrt(seen[:, 2:] ** 2 + known[:, 2] + own_error**2)
    rows, columns = (gaps < gates).nonzero()
    # Confirmed tracks choose first, so that a stray return cannot grow into a twin.
    candidates = sorted(
        (not tracks[column].confirmed, gap, row, column)
        for gap, row, column in zip(
            gaps[rows, columns].tolist(), rows.tolist(), columns.tolist(), strict=True
        )
    )
    matches: dict[int, Track] = {}
    taken = set()
    for _, _, row, column in candidates:
        if row not in matches and column not in taken:
            matches[row] = tracks[column]
            taken.add(column)
    return matches, [row for row in range(len(places)) if row not in matches]
