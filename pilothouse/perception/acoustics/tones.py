"""Finds where tones begin in a stream, from its spectrogram. Motors and clicks are passed over."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft

from pilothouse.world.raw_messages import Singles

Floats = NDArray[np.float64]

# A frame is two hops long, so its bins are 500 Hz apart, and it parts tones 2 kHz apart.
_HOP_SECONDS = 0.001
# In frames: those that give the background, how long before, and those that give the frequency.
_BACKGROUND, _LAG, _BODY = 16, 3, 5
_HISTORY = _BACKGROUND + _LAG
# A tone that has not faded after this many is a machine's.
_LONGEST = 60
# A fainter tone of the same pitch, this many frames after a ping, is its echo.
_ECHOES = 400
# In bins: the neighbourhood that a tone stands out of, and how near two tones are one.
_AROUND, _SAME = 8, 2.4
# Ratios of power.
_OVER_BACKGROUND, _OVER_NEIGHBOURHOOD = 30.0, 16.0
_FADED = 0.25
_FAINTEST_BESIDE_ANOTHER = 0.02
_LOUDEST_OVERTONE = 0.2
_FAINTEST_RIVAL = 0.003
_FURTHEST_RIVAL_HZ = 12_000.0
_SILENCE = 1e-20


class Tone(NamedTuple):
    """`sample` is within 2 ms of its start. `rival` is the frequency of a ping that overlaps it."""

    sample: int
    frequency: float
    rival: float | None


class _Start(NamedTuple):
    frame: int
    bin: float
    power: float


class ToneFinder:
    """The answers do not depend on how the stream is cut into blocks."""

    def __init__(self, rate: float, band: tuple[float, float]) -> None:
        self._hop = hop = fft.next_fast_len(round(_HOP_SECONDS * rate), real=True)
        self._window = np.hanning(2 * hop + 1)[:-1].astype(np.float32)
        self._spacing = rate / (2 * hop)
        low, high = (each / self._spacing for each in band)
        first = max(0, math.floor(low) - _AROUND)
        self._bins = slice(first, min(hop, math.ceil(high) + _AROUND) + 1)
        self._band = slice(math.floor(low) - first, math.ceil(high) - first + 1)
        self._unframed: Singles | None = None
        # Silence stands for what came before, so a tone that is already sounding is found too.
        self._powers: Floats = np.zeros((_HISTORY, self._bins.stop - first))
        self._first_frame = -_HISTORY
        self._searched = self._judged = 0
        self._starts: list[_Start] = []

    @property
    def settled(self) -> int:
        """No tone that is yet to be given has an earlier `sample`."""
        return self._judged * self._hop

    def take(self, samples: Singles) -> list[Tone]:
        self._add_frames(samples)
        frames = self._first_frame + len(self._powers)
        self._search(frames - _BODY)
        return self._judge(frames - _LONGEST)

    def finish(self) -> list[Tone]:
        """The tones so near the end that they have had no time to fade."""
        frames = self._first_frame + len(self._powers)
        self._search(frames)
        return self._judge(frames)

    def _add_frames(self, samples: Singles) -> None:
        hop = self._hop
        if self._unframed is None:
            self._unframed = np.repeat(samples[:, :1], hop, axis=1)
        samples = np.concatenate([self._unframed, samples], axis=1)
        count = samples.shape[1] // hop - 1
        self._unframed = samples[:, count * hop :]
        if count:
            frames = sliding_window_view(samples, 2 * hop, axis=1)[:, ::hop]
            spectra = fft.rfft(frames * self._window)[..., self._bins]
            powers = (spectra.real**2 + spectra.imag**2).sum(axis=0)
            self._powers = np.concatenate([self._powers, powers])

    def _frames(self, first: int, stop: int) -> Floats:
        return self._powers[first - self._first_frame : stop - self._first_frame]

    def _search(self, stop: int) -> None:
        first = self._searched
        if stop <= first:
            return
        self._searched = stop
        powers = self._frames(first, stop)
        before = self._frames(first - _HISTORY, stop - _LAG - 1)
        background = sliding_window_view(before, _BACKGROUND, axis=0).mean(axis=-1) + _SILENCE
        risen = powers > _OVER_BACKGROUND * background
        for row in np.flatnonzero(risen[:, self._band].any(axis=1)).tolist():
            power = powers[row]
            # Clipping and a click's ripples raise faint peaks beside a loud one.
            least = _FAINTEST_BESIDE_ANOTHER * (power - 2 * background[row])[self._band].max()
            peaks = risen[row] & (power >= least)
            peaks[1:-1] &= (power[1:-1] >= power[:-2]) & (power[1:-1] > power[2:])
            for peak in (np.flatnonzero(peaks[self._band]) + self._band.start).tolist():
                self._consider(first + row, peak)

    def _consider(self, frame: int, peak: int) -> None:
        frames = self._frames(frame, frame + _BODY)
        if self._is_repeat(_Start(frame, peak, frames[:, peak].max())):
            return
        around = frames[0, max(0, peak - _AROUND) : peak + _AROUND + 1]
        if frames[0, peak] < _OVER_NEIGHBOURHOOD * np.median(around):
            return
        body = frames.sum(axis=0) + _SILENCE
        peak += int(body[peak - 1 : peak + 2].argmax()) - 1
        left, top, right = np.log(body[peak - 1 : peak + 2])
        if top > max(left, right):
            centre = peak + (left - right) / (left - 2 * top + right) / 2
            start = _Start(frame, float(centre), frames[:, peak].max())
            if not self._is_repeat(start):
                self._starts.append(start)

    def _is_repeat(self, start: _Start) -> bool:
        return any(
            abs(start.bin - each.bin) < _SAME
            and start.frame - each.frame
            < (_ECHOES if start.power < _FADED * each.power else _LONGEST)
            for each in self._starts
        )

    def _judge(self, stop: int) -> list[Tone]:
        if stop <= self._judged:
            return []
        due = [each for each in self._starts if self._judged <= each.frame < stop]
        tones = [
            Tone(each.frame * self._hop, self._hertz(each), self._rival(each))
            for each in due
            if self._fades(each) and not self._is_overtone(each)
        ]
        self._judged = stop
        self._starts = [each for each in self._starts if each.frame > stop - _ECHOES]
        self._powers = self._powers[stop - _HISTORY - self._first_frame :]
        self._first_frame = stop - _HISTORY
        return tones

    def _fades(self, start: _Start) -> bool:
        powers = self._frames(start.frame, start.frame + _LONGEST)[:, round(start.bin)]
        if len(powers) < _LONGEST:
            return True
        # Two motors' tones beat, so a dip alone is not an end.
        return bool(powers[-_BACKGROUND:].mean() < _FADED * start.power)

    def _is_overtone(self, start: _Start) -> bool:
        """A clipped ping's harmonics fold back into the band, and would pass for other pingers."""
        rate = 2 * self._hop * self._spacing
        return any(
            abs(abs(math.remainder(harmonic * self._hertz(each), rate)) - self._hertz(start))
            < self._spacing
            for each in self._starts
            if abs(each.frame - start.frame) <= 2 and start.power < _LOUDEST_OVERTONE * each.power
            for harmonic in (2, 3, 5, 7)
        )

    def _rival(self, start: _Start) -> float | None:
        # In later frames, this tone's own splatter would pass for a rival that has ended.
        before = self._frames(start.frame - 2, start.frame - 1)[0]
        powers = {
            each: each.power if each.frame >= start.frame - 2 else before[round(each.bin)]
            for each in self._starts
            if -_LONGEST < each.frame - start.frame <= 2
            and _SAME <= abs(each.bin - start.bin) < _FURTHEST_RIVAL_HZ / self._spacing
        }
        loudest = max(powers, key=powers.__getitem__, default=None)
        is_loud = loudest and powers[loudest] > _FAINTEST_RIVAL * start.power
        return self._hertz(loudest) if loudest and is_loud else None

    def _hertz(self, start: _Start) -> float:
        return (self._bins.start + start.bin) * self._spacing
