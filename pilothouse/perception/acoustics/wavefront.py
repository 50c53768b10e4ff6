"""Takes the first cycles of a ping, which have come by the shortest path."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pilothouse.perception.acoustics.baseband import Baseband, Complexes, Floats, whitener

_SNAPSHOTS = 4
# The spectrogram's time is at most this long after a ping's start, or before it.
_LATE, _EARLY = 0.0025, 0.0015
_LEAST_QUIET = 1.5e-4
_RECENT = 5e-4
# Ratios of power.
_SHARE_OF_PEAK, _OVER_NOISE, _LEAST_STEP = 0.02, 4.0, 5.0
# A click is over sooner.
_HOLDS = 2.5e-4
# Echoes turn the phase, but not as fast as a tone from the next channel does.
_MOST_DRIFT_HZ = 1100.0
# Within this many wavelengths of one element, the others' phases give their delays.
COMPACT = 0.62
_LEAST_TIMING_NOISE = 3e-6
_USUAL_RISE = 2e-4
# A ratio of amplitude.
_CLEAR = 5.0
_NEXT_CHANNEL_HZ = 2000.0
# What echoes add to the error of a phase that is taken from the body of a ping.
_BODY_PHASE_ERROR = math.radians(3)


class Wavefront(NamedTuple):
    """A row of `snapshots` holds every channel at one of the `ages`, in seconds since `time`.

    Each has its covariance in `noises`. `delays` are when the channels swelled, if the array is
    wide enough for that to tell.
    """

    time: float
    snapshots: Complexes
    ages: Floats
    noises: Complexes
    phase_error: float = 0.0
    delays: Floats | None = None
    delay_noise: float = math.inf

    def only(self, channels: list[int]) -> "Wavefront":
        """Those channels' phases, without their timing."""
        noises = self.noises[:, channels][:, :, channels]
        return self._replace(snapshots=self.snapshots[:, channels], noises=noises, delays=None)


def find_wavefront(
    sound: Baseband, near: float, rival: float | None, elements: Floats, sound_speed: float
) -> Wavefront | None:
    """Of the ping that starts `near` that time. None if the sound begins after it did."""
    if rival is not None:
        return _from_body(sound, near, rival)
    onset, share = _onset(sound, near)
    if onset is None or onset < _LEAST_QUIET:
        return None
    quiet_until = onset - sound.blur
    recent = sound.between(quiet_until - _RECENT, quiet_until)
    noise = 0.8 * sound.covariance(sound.between(0, quiet_until), sound.step)
    noise += 0.3 * sound.covariance(recent, sound.step)
    ages = np.arange(_SNAPSHOTS) * sound.blur
    reaches = np.linalg.norm(elements[:, None] - elements, axis=2).max(axis=1) / sound_speed
    delay_noise = math.inf
    if reaches.min() * sound.frequency <= COMPACT:
        first = sound.between(onset, onset + sound.blur)
        phases = np.angle(first @ first[reaches.argmin()].conj())
        delays = (phases.mean() - phases) / math.tau / sound.frequency
    else:
        delays, delay_noise = _swelling(sound, onset, reaches.max(), noise)
    snapshots = sound.at(onset + delays[:, None] + ages).T
    step = np.sum(snapshots.conj() * np.linalg.solve(noise, snapshots.T).T).real / snapshots.size
    if step < _LEAST_STEP:
        return None
    drift = np.angle(np.vdot(snapshots[:-1], snapshots[1:])) / math.tau / sound.blur
    if abs(drift) > _MOST_DRIFT_HZ:
        return _from_body(sound, near, sound.frequency + math.copysign(_NEXT_CHANNEL_HZ, drift))
    noises = np.broadcast_to(noise, (_SNAPSHOTS, *noise.shape))
    timed = delays if math.isfinite(delay_noise) else None
    return Wavefront(onset, snapshots, ages + share * _USUAL_RISE, noises, 0.0, timed, delay_noise)


def _onset(sound: Baseband, near: float) -> tuple[float | None, float]:
    """When the ping rose out of the noise for good, and the share of its peak that it then had."""
    start = max(0.0, near - _LATE)
    before, values = sound.between(0, start), sound.between(start, near + _EARLY + _HOLDS)
    floor, holds = 0.0, sound.steps(_HOLDS)
    if values.shape[1] <= holds:
        return None, 0.0
    if start > _RECENT:
        # Whitening turns a deaf ear to the motors.
        values = whitener(sound.covariance(before, sound.step)) @ values
        floor = _OVER_NOISE
    powers = np.mean(np.abs(values) ** 2, axis=0)
    held = sliding_window_view(powers, holds).min(axis=1)
    threshold = max(floor, _SHARE_OF_PEAK * held.max())
    risen = np.flatnonzero((powers[: len(held)] > threshold) & (held > threshold / 2))
    if not len(risen):
        return None, 0.0
    return start + risen[0] * sound.step, math.sqrt(min(1.0, threshold / held.max()))


def _swelling(
    sound: Baseband, onset: float, crossing: float, noise: Complexes
) -> tuple[Floats, float]:
    """How long after `onset` each channel began to swell, and the likely error of that."""
    start = max(0.0, onset - sound.blur)
    sizes = np.abs(sound.between(start, onset + crossing + 2 * _HOLDS))
    hiss, front = np.sqrt(noise.diagonal().real), sound.steps(2 * sound.blur)
    times, errors = [], []
    for size, own_hiss in zip(sizes, hiss, strict=True):
        first = int(np.argmax(size > max(0.2 * size.max(), 3 * own_hiss)))
        early = max(0, first - front // 2)
        rising = np.maximum.accumulate(size[early : first + front])
        levels = rising[-1] * np.array([0.2, 0.35, 0.5])
        times.append((early + np.interp(levels, rising, np.arange(len(rising)))) * sound.step)
        # In a faint channel, the noise may cross the levels anywhere.
        is_clear = rising[-1] > _CLEAR * own_hiss
        errors.append(own_hiss / rising[-1] * _USUAL_RISE / 3 if is_clear else _USUAL_RISE)
    crossings = start + np.array(times) - onset
    # Channels that swell in different shapes hold different echoes, and are timed less surely.
    unlike = (crossings - crossings.mean(axis=0)).std(axis=1).max()
    delays = crossings.mean(axis=1) - np.mean(crossings[:, 1] - crossings[:, 0])
    return delays, math.hypot(_LEAST_TIMING_NOISE, 2 * unlike, max(errors))


def _from_body(sound: Baseband, near: float, rival: float) -> Wavefront | None:
    """Under another ping no wavefront is clean, so this parts the two by their frequencies."""
    apart = rival - sound.frequency
    seconds = max(2 / abs(apart), 6 * sound.blur)
    times = near + np.arange(_SNAPSHOTS) * 0.6 * seconds
    earlier = np.arange(seconds / 2, near - _LATE, seconds / 2)
    if near < _RECENT:
        return None
    snapshots = sound.narrowed(times, seconds, sound.frequency).T
    before = sound.narrowed(earlier, seconds, sound.frequency)
    # The rival leaks as much to its far side, where this ping is not.
    leaks = sound.narrowed(times, seconds, rival + apart).T
    noises = sound.covariance(before, sound.blur) + 4 * leaks[:, :, None] * leaks[:, None].conj()
    return Wavefront(near, snapshots, np.full(_SNAPSHOTS, math.inf), noises, _BODY_PHASE_ERROR)
