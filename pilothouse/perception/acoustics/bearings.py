"""Places each ping that is sure enough on the chart, from where the boat was when it came."""

import math
from collections import deque
from collections.abc import Sequence

from pilothouse.perception.acoustics.direction import Direction
from pilothouse.perception.acoustics.listener import Arrival, Listener
from pilothouse.world.findings import Bearing
from pilothouse.world.geometry import Pose, wrap
from pilothouse.world.payloads import HydrophoneArm, HydrophoneArray
from pilothouse.world.raw_messages import Sound

_POSES_KEPT = 50
# After this long without a block, the stream has ended.
_SILENT_SECONDS = 0.5


def is_usable(direction: Direction, array: HydrophoneArray) -> bool:
    """A line's bearing is rough toward its ends, but its cone still tells where the pinger is."""
    noise = direction.cone.noise if direction.cone else direction.noise
    return direction.fits and noise <= math.radians(array.most_noise_deg)


class BearingTaker:
    def __init__(self, arm: HydrophoneArm) -> None:
        self._arm = arm
        self._listener = Listener(arm)
        self._poses: deque[tuple[float, Pose]] = deque(maxlen=_POSES_KEPT)
        self._heard_at = math.inf

    def step(self, time: float, pose: Pose, sounds: Sequence[Sound]) -> list[Bearing]:
        self._poses.append((time, pose))
        arrivals = [each for sound in sounds for each in self._listener.take(sound)]
        if sounds:
            self._heard_at = time
        elif time - self._heard_at > _SILENT_SECONDS:
            arrivals, self._heard_at = self._listener.finish(), math.inf
        return [
            self._place(each, each.direction)
            for each in arrivals
            if each.direction and is_usable(each.direction, self._arm.array)
        ]

    def _place(self, arrival: Arrival, direction: Direction) -> Bearing:
        arm, pose, cone = self._arm, self._pose_at(arrival.time), direction.cone
        return Bearing(
            arrival.time,
            arrival.frequency_khz,
            pose.to_world(arm.forward, arm.right),
            arm.depth,
            wrap(pose.heading + direction.bearing),
            direction.dip,
            direction.noise,
            dip_noise=direction.dip_noise,
            others=tuple(wrap(pose.heading + each) for each in direction.others),
            cone=cone._replace(axis=wrap(pose.heading + cone.axis)) if cone else None,
            confidence=direction.confidence,
        )

    def _pose_at(self, time: float) -> Pose:
        later_time, later = self._poses[-1]
        for earlier_time, earlier in reversed(self._poses):
            if earlier_time <= time < later_time:
                share = (time - earlier_time) / (later_time - earlier_time)
                return Pose(
                    earlier.north + share * (later.north - earlier.north),
                    earlier.east + share * (later.east - earlier.east),
                    earlier.heading + share * wrap(later.heading - earlier.heading),
                )
            if earlier_time <= time:
                break
            later_time, later = earlier_time, earlier
        return later
