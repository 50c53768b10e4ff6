"""A stretch of sound as each channel's amplitude and phase near one frequency."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from pilothouse.world.raw_messages import Singles

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

# A narrow filter would ring, and smear echoes into the wavefront. This one settles in 0.1 ms.
_HALF_WIDTH_HZ = 14_000.0
_OWN_HZ = 1000.0
_STEP_SECONDS = 1e-5
_GUARD_SECONDS = 0.001


class Baseband:
    """`values` has a row a channel, `step` seconds apart. Those `blur` apart are independent.

    `share` is how much of the sound's power lies at the frequency.
    """

    def __init__(self, samples: Singles, rate: float, frequency: float) -> None:
        count = fft.next_fast_len(samples.shape[1] + round(_GUARD_SECONDS * rate), real=True)
        spectra = fft.rfft(samples - samples.mean(axis=1, keepdims=True), count)
        spacing, half_width = rate / count, min(_HALF_WIDTH_HZ, 0.6 * frequency)
        centre, reach = round(frequency / spacing), int(half_width / spacing)
        offsets = np.arange(-reach, min(reach, spectra.shape[1] - centre))
        taper = np.cos(math.pi / 2 * offsets / reach) ** 2
        length = fft.next_fast_len(round(count / rate / _STEP_SECONDS))
        shifted = np.zeros((len(samples), length), complex)
        shifted[:, offsets] = spectra[:, centre + offsets] * taper
        power = np.sum(np.abs(spectra) ** 2, axis=0)
        own = np.abs(np.arange(len(power)) - centre) * spacing <= _OWN_HZ
        self.share = float(power[own].sum()) / (float(power.sum()) or 1.0)
        self.frequency = centre * spacing
        self.step = count / rate / length
        self.blur = 4 / 3 / half_width
        self.values: Complexes = fft.ifft(shifted)[:, : self.steps(samples.shape[1] / rate)]

    def steps(self, seconds: float) -> int:
        return round(seconds / self.step)

    def between(self, start: float, end: float) -> Complexes:
        return self.values[:, max(0, self.steps(start)) : max(0, self.steps(end))]

    def at(self, times: Floats) -> Complexes:
        """`times` and the answer have a row a channel."""
        known = np.arange(self.values.shape[1]) * self.step
        return np.array(
            [np.interp(t, known, row) for t, row in zip(times, self.values, strict=True)]
        )

    def narrowed(self, times: Floats, seconds: float, frequency: float) -> Complexes:
        """Through a window `seconds` long, deaf to a tone that is 2 / `seconds` off `frequency`."""
        half = self.steps(seconds / 2)
        offsets = np.arange(-half, half + 1)
        turns = (frequency - self.frequency) * offsets * self.step
        window = np.hanning(len(offsets)) * np.exp(-1j * math.tau * turns) / half
        places = np.rint(times / self.step).astype(int)[:, None] + offsets
        narrow: Complexes = self.values.take(places, axis=1, mode="clip") @ window
        return narrow

    def covariance(self, values: Complexes, seconds_each: float) -> Complexes:
        """Of noise. The fewer independent values there are, the less their pattern is trusted."""
        channels, count = values.shape
        measured = values @ values.conj().T / max(1, count)
        powers = measured.diagonal().real
        doubt = min(1.0, self.blur / seconds_each / max(1, count))
        floor = 1e-9 * np.abs(self.values[:, ::8]).max() ** 2 + 1e-30
        covariance: Complexes = measured + np.diag(doubt * powers) + floor * np.eye(channels)
        return covariance


def whitener(covariance: Complexes) -> Complexes:
    """The matrix that makes such noise equal and independent in every channel."""
    return np.asarray(np.linalg.inv(np.linalg.cholesky(covariance)), np.complex128)
