"""Learns from the gyro how late the drive answers a command, as few teams have measured that.

Where a drive's feedback only echoes the command, it also works out what the thrusters are doing.
"""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from pilothouse.drivers.interfaces import Sensor, Thrusters
from pilothouse.world.beliefs import WorldModel
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.hydrodynamics import acceleration, hull_table, thrust_wrench, thruster_table
from pilothouse.world.messages import GyroReading, ThrusterState
from pilothouse.world.vessel import Boat

_PERIOD = 0.1
# In steps, beyond what the boat file declares.
_MOST_UNDECLARED = 7
_STEPS_REMEMBERED, _STEPS_BETWEEN_FITS = 1200, 5
# Another delay must fit better than the present one by this many times the noise's variance.
_WORTH_CHANGING = 15.0
# The feedback is an echo once it has equalled this many changed commands running.
_ECHOES = 3
# The columns of a sample, before one for the thrusters' turning at each delay.
_MEASURED, _HULL, _CONSTANT, _DELAYS = range(4)


class DriveResponse:
    """It stands between the autonomy and the thrusters, and listens to the gyro on its way."""

    def __init__(
        self, boat: Boat, thrusters: Thrusters, gyro: Sensor[GyroReading], model: WorldModel
    ) -> None:
        self._boat, self._device, self._gyro, self._model = boat, thrusters, gyro, model
        self._tables = hull_table(boat.dynamics), thruster_table(boat)
        self._declared = self._delay = round(boat.command_latency / _PERIOD - 1e-9)
        count = self._declared + _MOST_UNDECLARED + 1
        rest = ThrusterState(
            0.0,
            (0.0,) * len(boat.thrusters),
            tuple(math.radians(each.angle_deg) for each in boat.thrusters),
        )
        self._command = rest
        # What thrusters with no delay would have done, newest first.
        self._prompt = deque([rest] * count, maxlen=count)
        self._sample = np.zeros(_DELAYS + count)
        self._sums = np.zeros((len(self._sample), len(self._sample)))
        self._rate: GyroReading | None = None
        self._samples = self._echoes = 0
        # The hull's answer to thrust, as a multiple of what the boat file gives.
        self.strength = 1.0

    @property
    def latency(self) -> float:
        return (
            self._boat.command_latency if self._delay == self._declared else self._delay * _PERIOD
        )

    def command(self, demand: ThrusterState) -> None:
        self._device.command(demand)
        self._echoes += demand.thrust != self._command.thrust
        self._command, was = demand, self._prompt[0]
        parts = list(enumerate(self._boat.thrusters))
        thrust = [e.thrust_after(was.thrust[at], demand.thrust[at], _PERIOD) for at, e in parts]
        angles = [e.angle_after(was.angles[at], demand.angles[at], _PERIOD) for at, e in parts]
        self._prompt.appendleft(ThrusterState(demand.time, tuple(thrust), tuple(angles)))

    def feedback(self) -> ThrusterState:
        state = self._device.feedback()
        self._echoes *= state.thrust == self._command.thrust
        if self._echoes < _ECHOES:
            return state
        return ThrusterState(state.time, *self._prompt[self._delay][1:])

    def read(self) -> Sequence[GyroReading]:
        readings = self._gyro.read()
        if readings and not self._boat.takes_velocities:
            self._learn(readings[-1])
        return readings

    def _learn(self, reading: GyroReading) -> None:
        last, self._rate, world = self._rate, reading, self._model.now
        if last is None or world.alarms or not _PERIOD / 2 < reading.time - last.time < 2 * _PERIOD:
            return
        measured = (reading.yaw_rate - last.yaw_rate) / (reading.time - last.time)
        if math.isfinite(measured):
            drive, velocity = np.array(self._prompt[0][1:]), world.motion[3:6]
            _add_sample(self._sums, self._sample, measured, drive, *self._tables, *velocity)
            self._samples += 1
            if self._samples % _STEPS_BETWEEN_FITS == 0:
                self._fit()

    def _fit(self) -> None:
        errors, strengths = _fit_each_delay(self._sums)
        best = int(errors.argmin())
        noise = errors[best] / self._sums[_CONSTANT, _CONSTANT]
        if errors[self._delay] - errors[best] > _WORTH_CHANGING * noise:
            self._delay = best
        self.strength = float(strengths[self._delay])


@compiled
def _add_sample(
    sums: Floats,
    sample: Floats,
    measured: float,
    drive: Floats,
    hull: Floats,
    thrusters: Floats,
    u: float,
    v: float,
    r: float,
) -> None:
    """Every column is an angular acceleration. `sums` gathers the product of each pair."""
    for column in range(len(sample) - 1, _DELAYS, -1):
        sample[column] = sample[column - 1]
    moment = thrust_wrench(thrusters, drive[0], drive[1], u, v, r)[2]
    sample[_MEASURED], sample[_CONSTANT] = measured, 1.0
    sample[_HULL] = acceleration(hull, u, v, r, 0.0, 0.0, 0.0)[2]
    sample[_DELAYS] = acceleration(hull, 0.0, 0.0, 0.0, 0.0, 0.0, moment)[2]
    for row in range(len(sample)):
        for column in range(len(sample)):
            kept = sums[row, column] * (1 - 1 / _STEPS_REMEMBERED)
            sums[row, column] = kept + sample[row] * sample[column]


@compiled
def _fit_each_delay(sums: Floats) -> tuple[Floats, Floats]:
    """By least squares: the squared error that is left, and the factor on the thrusters."""
    left = sums.copy()
    for known in (_CONSTANT, _HULL):
        pivot = left[known].copy()
        for row in range(len(left)):
            for column in range(len(left)):
                left[row, column] -= pivot[row] * pivot[column] / (pivot[known] + 1e-9)
    count = len(sums) - _DELAYS
    errors, strengths = np.empty(count), np.empty(count)
    # The boat file's own figure counts as a few good samples.
    prior = 20 * left[_MEASURED, _MEASURED] / sums[_CONSTANT, _CONSTANT] + 1e-9
    for delay in range(count):
        own, shared = left[_DELAYS + delay, _DELAYS + delay], left[_DELAYS + delay, _MEASURED]
        strengths[delay] = factor = min(2.5, max(0.4, (shared + prior) / (own + prior)))
        errors[delay] = left[_MEASURED, _MEASURED] - 2 * factor * shared + factor**2 * own
    return errors, strengths
