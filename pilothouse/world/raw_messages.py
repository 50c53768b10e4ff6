"""What sensors give before any perception: returns and waveforms."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Singles: TypeAlias = NDArray[np.float32]

# The columns of a sweep's returns.
FORWARD, RIGHT, DOWN, INTENSITY, AGE = range(5)


class Sweep(NamedTuple):
    """One turn of one scanner, which ended at `time`.

    A return is metres in the scanner's own axes, an intensity from 0 to 255, and the seconds by
    which it came before `time`.
    """

    time: float
    scanner: str
    returns: Singles


class Attitude(NamedTuple):
    """Roll is starboard down, and pitch is bow up."""

    time: float
    roll: float
    pitch: float


class Sound(NamedTuple):
    """A row of samples for each hydrophone, the last of them taken at `time`. Full scale is 1."""

    time: float
    sample_rate: float
    samples: Singles
