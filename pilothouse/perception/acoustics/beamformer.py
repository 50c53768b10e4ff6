"""How badly each direction explains a wavefront, allowing for the surface's echo within it."""

import math

import numpy as np

from pilothouse.perception.acoustics.baseband import Complexes, Floats, whitener
from pilothouse.perception.acoustics.wavefront import Wavefront

_SAME_DEPTH = 0.002
# The echo comes from the pinger's image, which is further above the array than it is below.
_IMAGE_STEEPER = 1.6
_ECHO_RISE = 1.5e-4
_LEAST_ECHO = 1e-4


class Beamformer:
    """`depth` is the array's below the surface, and `phase_error` each channel's."""

    def __init__(
        self,
        front: Wavefront,
        elements: Floats,
        frequency: float,
        sound_speed: float,
        depth: float,
        phase_error: float,
    ) -> None:
        self._front = front
        self.offsets: Floats = elements - elements.mean(axis=0)
        self._seconds = self.offsets / sound_speed
        self._radius = math.sqrt(np.mean(np.sum(self._seconds**2, axis=1)))
        self._turning = math.tau * frequency
        self._surface_seconds = 2 * depth / sound_speed
        self._is_level = np.ptp(elements[:, 2]) < _SAME_DEPTH
        # Elements at one depth hear a ping equally, so any difference is in their gains.
        sizes = np.linalg.norm(front.snapshots, axis=0) + 1e-30
        level = np.abs(elements[:, 2, None] - elements[:, 2]) < _SAME_DEPTH
        gains = level @ sizes / level.sum(axis=1) / sizes / sizes.max()
        self._snapshots = front.snapshots * gains
        self._noises = front.noises * np.outer(gains, gains)
        self._powers = np.mean(np.abs(self._snapshots) ** 2, axis=1)
        # Twice, for a complex error; and it is the same in each snapshot, so does not average out.
        self._mismatch = 2 * (phase_error**2 + front.phase_error**2) * len(self._powers)
        self.freedom = len(self._powers) * (len(elements) - 1) / 2

    def costs(self, bearings: Floats, dips: Floats, cell: float) -> tuple[Floats, Floats]:
        """Minus the log of the likelihood, as a misfit and a charge for needing the echo.

        Each direction stands for a square `cell` radians wide.
        """
        front, count = self._front, len(self._seconds)
        smear = (self._radius * cell) ** 2 / 12
        blur = (self._mismatch + 2 * len(self._powers) * smear * self._turning**2) * self._powers
        whiten = whitener(self._noises + blur[:, None, None] * np.eye(count))
        heard = whiten @ self._snapshots[:, :, None]
        leads = self._leads(bearings, dips)
        direct = self._steer(whiten, leads)
        strength = _dot(direct, direct).real
        along = _dot(direct, heard)
        misfits = _dot(heard, heard).real - np.abs(along) ** 2 / strength
        charges = np.log(strength)
        if not self._is_level:
            images = -np.arctan(_IMAGE_STEEPER * np.tan(np.abs(dips)))
            echo = self._steer(whiten, self._leads(bearings, images))
            late = front.ages[:, None] - self._surface_seconds * np.sin(dips)
            swell = np.clip(late / _ECHO_RISE + 0.3, 0, 1) * (dips > 0)
            loudest = np.minimum(self._powers.max(), 4 * self._powers)[:, None]
            expected = loudest * (swell**2 + _LEAST_ECHO)
            shared = _dot(echo, direct)
            own = _dot(echo, echo).real - np.abs(shared) ** 2 / strength + 1 / expected
            misfits -= np.abs(_dot(echo, heard) - shared * along / strength) ** 2 / own
            charges += np.log(own * expected)
        misfit = misfits.sum(axis=0)
        # An echo lasts from one snapshot to the next, so it is paid for once.
        charge = charges.mean(axis=0)
        if front.delays is not None:
            offs = leads + (front.delays - front.delays.mean())[:, None]
            misfit += np.sum(offs**2, axis=0) / (front.delay_noise**2 + smear) / 2
        return misfit, charge

    def _leads(self, bearings: Floats, dips: Floats) -> Floats:
        """The seconds by which each element hears each direction before the array's middle does."""
        level = np.cos(dips)
        leads: Floats = self._seconds @ np.array(
            [level * np.cos(bearings), level * np.sin(bearings), np.sin(dips)]
        )
        return leads

    def _steer(self, whiten: Complexes, leads: Floats) -> Complexes:
        phases = (self._turning * leads).astype(np.float32)
        steered: Complexes = whiten @ (np.cos(phases) + 1j * np.sin(phases))
        return steered


def _dot(one: Complexes, other: Complexes) -> Complexes:
    """Over the channels."""
    product: Complexes = (one.conj() * other).sum(axis=1)
    return product
