"""Turns sound, cut into blocks of any size, into pings and their directions."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from pilothouse.perception.acoustics.baseband import Baseband, Floats
from pilothouse.perception.acoustics.beamformer import Beamformer
from pilothouse.perception.acoustics.direction import Direction, find_direction
from pilothouse.perception.acoustics.tones import Tone, ToneFinder
from pilothouse.perception.acoustics.wavefront import COMPACT, Wavefront, find_wavefront
from pilothouse.world.payloads import USABLE_SHARE_OF_RATE, HydrophoneArm
from pilothouse.world.raw_messages import Singles, Sound

# The seconds round a tone's start that are studied.
_BEFORE, _AFTER = 0.012, 0.005
# A driver's timestamps wander. A block that is further than this from its turn follows a gap.
_JITTER = 0.02
# A channel with less than this share of the loudest one's amplitude hears only crosstalk.
_DEAD = 0.1
# A tone that was sounding from the start is only hum, unless it has this share of all the power.
_LEAST_SHARE = 0.5
_BODY_SECONDS = 0.003
_BLOCK_SAMPLES = 2**16


class Arrival(NamedTuple):
    """One ping. It has no direction if its wavefront was missed, or too few channels heard it."""

    time: float
    frequency_khz: float
    direction: Direction | None
    dead_channels: tuple[int, ...] = ()


class Listener:
    """A ping is given about 60 ms after it starts, once it is known to have ended.

    Blocks with gaps between them, such as triggered captures, are each heard on their own.
    """

    def __init__(self, arm: HydrophoneArm) -> None:
        self._array = array = arm.array
        self._depth = arm.depth
        self._elements = np.array(array.elements)
        self._finder: ToneFinder | None = None
        self._kept: Singles = np.empty((len(array.elements), 0), np.float32)
        self._dropped = 0
        self._time = self._rate = 0.0

    def take(self, sound: Sound) -> list[Arrival]:
        rate, (channels, count) = sound.sample_rate, sound.samples.shape
        if channels != len(self._elements):
            raise ValueError(f"sound has {channels} channels for {len(self._elements)} hydrophones")
        if not count:
            return []
        follows = rate == self._rate and abs(sound.time - count / rate - self._time) <= _JITTER
        arrivals = [] if follows else self.finish()
        self._time, self._rate = sound.time, rate
        if self._finder is None:
            low, high = (1000 * each for each in self._array.band_khz)
            if low >= USABLE_SHARE_OF_RATE * rate:
                raise ValueError(f"sound sampled at {rate:g} Hz holds nothing of the array's band")
            self._finder = ToneFinder(rate, (low, min(high, USABLE_SHARE_OF_RATE * rate)))
        samples = sound.samples
        if not math.isfinite(samples.sum()):
            samples = np.nan_to_num(samples, posinf=0.0, neginf=0.0)
        self._kept = np.concatenate([self._kept, samples], axis=1)
        arrivals += filter(None, map(self._study, self._finder.take(samples)))
        stale = max(0, self._finder.settled - round(_BEFORE * rate) - self._dropped)
        self._kept, self._dropped = self._kept[:, stale:], self._dropped + stale
        return arrivals

    def finish(self) -> list[Arrival]:
        """Ends the stream, and gives the pings that were too near its end to be given before."""
        tones = self._finder.finish() if self._finder else []
        arrivals = list(filter(None, map(self._study, tones)))
        self._finder, self._kept, self._dropped = None, self._kept[:, :0], 0
        return arrivals

    def _study(self, tone: Tone) -> Arrival | None:
        array, rate, at = self._array, self._rate, tone.sample - self._dropped
        first = max(0, at - round(_BEFORE * rate))
        start = self._time - (self._kept.shape[1] - 1 - first) / rate
        near, khz = (at - first) / rate, tone.frequency / 1000
        sound = Baseband(self._kept[:, first : at + round(_AFTER * rate)], rate, tone.frequency)
        sizes = np.linalg.norm(sound.between(near, near + _BODY_SECONDS), axis=1)
        live = sizes >= _DEAD * sizes.max()
        dead = tuple(np.flatnonzero(~live).tolist())
        sound.values, elements = sound.values[live], self._elements[live]
        front = find_wavefront(sound, near, tone.rival, elements, array.sound_speed)
        if front is None and near < _BODY_SECONDS and sound.share < _LEAST_SHARE:
            return None
        if front is None or len(elements) < 2:
            return Arrival(start + near, khz, None, dead)
        return Arrival(start + front.time, khz, self._locate(front, elements, tone.frequency), dead)

    def _locate(self, front: Wavefront, elements: Floats, frequency: float) -> Direction | None:
        speed, phase_error = self._array.sound_speed, math.radians(self._array.phase_error_deg)

        def beamformer(front: Wavefront, elements: Floats) -> Beamformer:
            return Beamformer(front, elements, frequency, speed, self._depth, phase_error)

        whole = find_direction([beamformer(front, elements)])
        if whole is None or whole.fits:
            return whole
        # A long baseline that is surveyed a little wrongly misleads. Close elements do not.
        close = np.linalg.norm(elements[:, None] - elements, axis=2) <= COMPACT * speed / frequency
        count, labels = connected_components(close)
        groups = [np.flatnonzero(labels == label).tolist() for label in range(count)]
        parts = [beamformer(front.only(each), elements[each]) for each in groups if len(each) > 1]
        return (find_direction(parts) if count > 1 and parts else None) or whole


def hear_capture(sound: Sound, arm: HydrophoneArm) -> list[Arrival]:
    """A whole recording, in blocks so that a long one takes little memory."""
    listener, arrivals, count = Listener(arm), [], sound.samples.shape[1]
    for first in range(0, count, _BLOCK_SAMPLES):
        block = sound.samples[:, first : first + _BLOCK_SAMPLES]
        end = sound.time - (count - first - block.shape[1]) / sound.sample_rate
        arrivals += listener.take(Sound(end, sound.sample_rate, block))
    return arrivals + listener.finish()
