"""Warns of a log whose heading is so far out that a fit to it would mean nothing."""

import numpy as np

from pilothouse.perception.compass_check import CompassCheck, complaint
from pilothouse.perception.compass_doubt import BIAS
from pilothouse.tools.fit.log import Log
from pilothouse.tools.fit.wiring import Wiring
from pilothouse.world.compiled import Floats
from pilothouse.world.vessel import Boat

_STEP = 0.5


def compass_warning(boat: Boat, log: Log, wiring: Wiring | None = None) -> str | None:
    if not (np.isfinite(log.heading).any() and np.isfinite(log.velocity).any(axis=0).all()):
        return None
    times = np.arange(log.time[0], log.time[-1], _STEP)

    def resampled(column: Floats, *, angle: bool = False) -> Floats:
        known = np.isfinite(column)
        if not known.any():
            return np.zeros(len(times))
        values = np.unwrap(column[known]) if angle else column[known]
        return np.asarray(np.interp(times, log.time[known], values))

    heading = resampled(log.heading, angle=True)
    ground = resampled(log.velocity[:, 0]) + 1j * resampled(log.velocity[:, 1])
    if log.velocity_in_body:
        ground *= np.exp(1j * heading)
    thrust, angles = (np.column_stack([*map(resampled, e.T)]) for e in (log.thrust, log.angles))
    drive = (wiring or Wiring.as_labelled(boat)).applied_to(np.stack([thrust, angles], 1), boat)
    check, rates = CompassCheck(boat), np.diff(heading) / _STEP
    for at, rate in enumerate(rates.tolist()):
        check.take(_STEP, tuple(drive[at]), heading[at], rate, ground[at])
        if (found := check.disagreement(0.0, BIAS**2)) and (text := complaint(found[0])):
            return f"{log.path}: {text}"
    return None
