"""What sensors give before any perception: returns, waveforms and pixels."""

from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Singles: TypeAlias = NDArray[np.float32]
# Rows of blue, green and red, as OpenCV keeps them.
Picture: TypeAlias = NDArray[np.uint8]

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


class Pixels(Protocol):
    """A picture, or something that works out only the part of one that is asked for."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    def __getitem__(self, window: tuple[slice, slice], /) -> Picture: ...


class Frame(NamedTuple):
    """`pan` and `tilt` are for a camera that moves, and `altitude` for one over the seabed."""

    time: float
    camera: str
    pixels: Pixels
    pan: float = 0.0
    tilt: float = 0.0
    altitude: float | None = None


# The payloads' cameras.
TURRET_CAMERA, RING_CAMERA, SEABED_CAMERA = "turret", "submarine_bow", "submarine_down"
