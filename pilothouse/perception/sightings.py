"""Keeps the map by camera alone. Bearings are good and ranges poor, so passing a buoy fixes it."""

import math
from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from numpy.typing import NDArray

from pilothouse.perception.association import HEADING_ERROR, nearness
from pilothouse.perception.track import Track
from pilothouse.world.beliefs import Coverage, MappedObject
from pilothouse.world.cameras import Camera
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.messages import UNKNOWN, Sighting, SightingFrame
from pilothouse.world.sight import Sight

# It takes a second sighting to be steered round, and a fourth to be mapped.
_FIRST_SIGHTING = 0.3
_GATE = 3.2
_SEARCHED_SHARE = 0.72
# One frame's error is much like the last one's, so each tells less than its noise suggests.
_FRAMES_ALIKE = 6.0
_WANDER_A_SECOND = 0.01
_SECONDS_TO_FORGET_A_GLIMPSE, _SECONDS_TO_FORGET_A_MOVER = 1.0, 15.0
# Between these shares of its range, a camera does not go on missing what is there.
_SURE_FROM, _SURE_WITHIN, _MISSES_TO_FORGET = 0.08, 0.55, 12


class SightingFuser:
    def __init__(self, cameras: Sequence[Camera], sights: Sequence[Sight]) -> None:
        self._sights = {each.name: sight for each, sight in zip(cameras, sights, strict=True)}
        self._cameras = {each.name: each for each in cameras}
        # The covariances of the tracks that the LiDAR has never placed.
        self._spreads: WeakKeyDictionary[Track, Floats] = WeakKeyDictionary()

    def fuse(self, frame: SightingFrame, pose: Pose, tracks: Sequence[Track]) -> list[Track]:
        """The tracks that remain, and new ones."""
        camera, sightings = self._cameras.get(frame.camera), frame.sightings
        if camera is None:
            return list(tracks)
        for track in tracks:
            track.predict(frame.time, pinned=not track.moving)
        sightings = tuple(each for each in sightings if math.isfinite(sum(each[:4])))
        places = [pose.to_world(each.forward, each.right) for each in sightings]
        noises = [_noise(each, pose) for each in sightings]
        costs = self._costs(places, noises, tracks)
        matches, fresh = _match(costs, sightings, tracks), []
        for index, (seen, place, noise) in enumerate(zip(sightings, places, noises, strict=True)):
            if index in matches:
                track = matches[index]
                self._correct(track, place, noise, frame.time)
                track.sighted(frame.time, seen.radius if track in self._spreads else track.radius)
            elif _is_misranged(seen, costs[index], tracks, list(matches.values())):
                continue
            else:
                found = MappedObject(0, *place, seen.radius, last_seen=frame.time)
                track = Track(found._replace(confidence=_FIRST_SIGHTING), float(np.trace(noise)))
                fresh.append(track)
                self._spreads[track] = 2 * noise
            weight = nearness(pose.point.distance_to(place), camera.range)
            close = self._sights[camera.name].is_close(pose, track.point)
            track.color.add(seen.color, weight, close=close)
            track.color.watched(close=close)
            track.kind.add(seen.kind if track in self._spreads else UNKNOWN, weight)
        gone = self._twins(list(matches.values()), tracks)
        gone += [each for each in tracks if self._has_gone(each, frame.time, pose, camera)]
        return [each for each in tracks if each not in gone] + fresh

    def placed(self, track: Track) -> None:
        """The LiDAR has seen it after all."""
        self._spreads.pop(track, None)

    def _costs(self, places: list[Point], noises: list[Floats], tracks: Sequence[Track]) -> Floats:
        """How many standard deviations each place is from each track."""
        if not tracks or not places:
            return np.zeros((len(places), len(tracks)))
        spreads = np.array([self._spread(e) + (0.5 * e.radius) ** 2 * np.eye(2) for e in tracks])
        gaps = np.array(places)[:, None] - np.array([each.point for each in tracks])
        inverses = np.linalg.inv(np.array(noises)[:, None] + spreads)
        costs: Floats = np.sqrt(np.einsum("sti,stij,stj->st", gaps, inverses, gaps))
        return costs

    def _twins(self, seen: list[Track], tracks: Sequence[Track]) -> list[Track]:
        """Tracks that are not seen, and lie on one that is."""
        costs = self._costs([e.point for e in seen], [self._spread(e) for e in seen], tracks)
        return [
            other
            for row, column in np.argwhere(costs < _GATE).tolist()
            if (other := tracks[column]) in self._spreads
            and other not in seen
            and other.hits < seen[row].hits
            and other.color.label in (seen[row].color.label, UNKNOWN)
        ]

    def _spread(self, track: Track) -> Floats:
        return self._spreads.get(track, track.variance * np.eye(2))

    def _correct(self, track: Track, place: Point, noise: Floats, time: float) -> None:
        """What the LiDAR placed stays put, unless it is under way."""
        if track.moving:
            track.correct(place, _FRAMES_ALIKE * float(np.trace(noise)))
        elif track in self._spreads:
            spread = self._spreads[track] + _WANDER_A_SECOND * min(
                30, time - track.last_seen
            ) * np.eye(2)
            gain = spread @ np.linalg.inv(spread + _FRAMES_ALIKE * noise)
            track.north, track.east = (
                track.point + gain @ np.subtract(place, track.point)
            ).tolist()
            self._spreads[track] = spread = spread - gain @ spread
            track.variance = float(np.trace(spread))

    def _has_gone(self, track: Track, time: float, pose: Pose, camera: Camera) -> bool:
        unseen = time - max(track.last_seen, track.told_until)
        if unseen <= 0 or not track.hits:
            return False
        if not track.confirmed or track.moving:
            return unseen > (
                _SECONDS_TO_FORGET_A_MOVER if track.moving else _SECONDS_TO_FORGET_A_GLIMPSE
            )
        forward, right = pose.to_body(track.point)
        off_axis = abs(wrap(math.atan2(right, forward) - math.radians(camera.bearing_deg)))
        in_view = off_axis < 0.45 * math.radians(camera.fov_deg)
        if in_view and _SURE_FROM < math.hypot(forward, right) / camera.range < _SURE_WITHIN:
            track.misses += track in self._spreads
        return track in self._spreads and track.misses >= _MISSES_TO_FORGET


def _match(
    costs: Floats, sightings: Sequence[Sighting], tracks: Sequence[Track]
) -> dict[int, Track]:
    matches: dict[int, Track] = {}
    pairs = np.argwhere(costs < _GATE).tolist()
    for row, column in sorted(pairs, key=lambda at: (not tracks[at[1]].confirmed, costs[*at])):
        track, color = tracks[column], sightings[row].color
        clash = UNKNOWN not in (color, track.color.label) and color != track.color.label
        free = row not in matches and track not in matches.values()
        if free and not (clash and costs[row, column] > _GATE / 2):
            matches[row] = track
    return matches


def _is_misranged(
    seen: Sighting, costs: Floats, tracks: Sequence[Track], taken: list[Track]
) -> bool:
    """Whether it is likelier to be a poor view of a mapped buoy than a new one."""
    return any(
        cost < 2 * _GATE and track not in taken and track.color.label == seen.color != UNKNOWN
        for cost, track in zip(costs.tolist(), tracks, strict=True)
    )


def off_structures(frame: SightingFrame, pose: Pose, docks: NDArray[Any]) -> SightingFrame:
    """A dock that the LiDAR has outlined is known far better than a camera can tell."""

    def is_apart(seen: Sighting) -> bool:
        place = shapely.Point(pose.to_world(seen.forward, seen.right))
        return not shapely.dwithin(docks, place, seen.radius + 2 * seen.range_noise).any()

    return (
        frame._replace(sightings=tuple(filter(is_apart, frame.sightings))) if len(docks) else frame
    )


def seen_by_camera(coverage: Coverage, cameras: Sequence[Camera], pose: Pose) -> Coverage:
    """Cameras see less far than the LiDAR and seldom astern, so the circle lies ahead."""
    widest = max(min(180, e.off_bow_deg + e.fov_deg / 2) for e in cameras)
    shortest = min(each.range for each in cameras)
    reach = _SEARCHED_SHARE * shortest * math.sin(math.radians(min(90, max(20, widest))))
    ahead = (shortest - reach) * min(1.0, (180 - widest) / 90)
    launch = coverage.launch or (coverage.viewpoints or (pose.point,))[0]
    return Coverage(reach, coverage.viewpoints, launch).seen_from(pose.to_world(0.8 * ahead))


def _noise(seen: Sighting, pose: Pose) -> Floats:
    bearing = pose.heading + math.atan2(seen.right, seen.forward)
    along = np.array([math.cos(bearing), math.sin(bearing)])
    across = math.hypot(0.1, 1.5 * HEADING_ERROR * math.hypot(seen.forward, seen.right))
    noise: Floats = across**2 * np.eye(2) + seen.range_noise**2 * np.outer(along, along)
    return noise
