"""Learns from the gyro how late the drive answers a command, as few teams have measured that.

Where a drive's feedback only echoes the command, it also works out what the thrusters are doing,
and tells from the boat's turning when one gives no thrust.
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
# The feedback is an echo once it has equalled this many commands running, each of which changed by
# more of full thrust than a real thruster could follow exactly.
_ECHOES, _TOO_QUICK = 3, 0.01
# The share by which the model of the turning may be out. A knock is over in a few steps, so one
# step can add only so much to the odds of a failure.
_MODEL_ERROR, _MOST_A_STEP, _SURE_OF_A_CHANGE = 0.2, 1.5, 10.0
_STEPS_BEFORE_JUDGING, _STEPS_SUSPECTED = 100, 100
_USUAL_CURRENT, _PAST_ANY_DEAD_BAND, _DOUBT_A_STEP = 0.25, 0.12, 0.1
# The columns of a sample, before one for the thrusters' turning at each delay. A hull that meets
# the water at a slant is turned by it.
_MEASURED, _DRAG, _SLANT, _CONSTANT, _DELAYS = range(5)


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
        # Newest first.
        self._commands = deque([rest] * count, maxlen=count)
        # What thrusters with no delay would have done.
        self._prompt = deque([rest] * count, maxlen=count)
        self._sample = np.zeros(_DELAYS + count)
        self._sums = np.zeros((len(self._sample), len(self._sample)))
        self._rate: GyroReading | None = None
        self._samples = self._echoes = 0
        # The factor on each column but the first, and the variance that is left.
        self._factors, self._noise = np.array([1.0, 1.0, 0.0, 1.0]), math.inf
        # For each thruster, the log of the odds that it has changed between working and dead.
        self._suspicions = np.zeros(len(boat.thrusters))
        self._dead: set[int] = set()
        # Compiled now, as the feedback may prove to be an echo only when the boat is under way.
        _moments(np.array(rest[1:]), self._tables[1], 0.0, 0.0, 0.0)

    @property
    def latency(self) -> float:
        return (
            self._boat.command_latency if self._delay == self._declared else self._delay * _PERIOD
        )

    @property
    def due(self) -> ThrusterState:
        """The command that the feedback should now be answering."""
        newest, late = self._commands[0], self._commands[self._delay]
        # Measured thrust has a watch of its own, which allows for a delay.
        return late if self._echoes >= _ECHOES else newest._replace(angles=late.angles)

    def command(self, demand: ThrusterState) -> None:
        self._device.command(demand)
        changes = zip(demand.thrust, self._commands[0].thrust, self._boat.thrusters, strict=True)
        self._echoes += any(abs(a - b) > _TOO_QUICK * e.max_forward for a, b, e in changes)
        self._commands.appendleft(demand)
        was = self._prompt[0]
        parts = list(enumerate(self._boat.thrusters))
        thrust = [e.thrust_after(was.thrust[at], demand.thrust[at], _PERIOD) for at, e in parts]
        angles = [e.angle_after(was.angles[at], demand.angles[at], _PERIOD) for at, e in parts]
        self._prompt.appendleft(ThrusterState(demand.time, tuple(thrust), tuple(angles)))

    def feedback(self) -> ThrusterState:
        state = self._device.feedback()
        self._echoes *= state.thrust == self._commands[0].thrust
        if self._echoes < _ECHOES:
            return state
        _, thrust, angles = self._prompt[self._delay]
        return ThrusterState(state.time, self._less_the_dead(thrust), angles)

    def _less_the_dead(self, thrust: tuple[float, ...]) -> tuple[float, ...]:
        if not self._dead:
            return thrust
        return tuple(0.0 if at in self._dead else each for at, each in enumerate(thrust))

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
        if not math.isfinite(measured):
            return
        _, thrust, angles = self._prompt[0]
        drive, velocity = np.array([self._less_the_dead(thrust), angles]), world.motion[3:6]
        _add_sample(self._sums, self._sample, measured, drive, *self._tables, *velocity)
        self._samples += 1
        if self._samples % _STEPS_BETWEEN_FITS == 0:
            self._fit()
        if self._echoes >= _ECHOES and self._samples > _STEPS_BEFORE_JUDGING:
            self._watch_thrusters(*velocity)

    def _fit(self) -> None:
        errors, factors = _fit_each_delay(self._sums)
        best = int(errors.argmin())
        self._noise = errors[best] / self._sums[_CONSTANT, _CONSTANT]
        if errors[self._delay] - errors[best] > _WORTH_CHANGING * self._noise:
            self._delay = best
        self._factors = factors[self._delay]

    def _watch_thrusters(self, u: float, v: float, r: float) -> None:
        """A running test, for each thruster, of whether the turning fits better with it or not."""
        (drag, slant, constant, strength), sample = self._factors.tolist(), self._sample
        surge_mass, sway_mass, inertia = self._boat.dynamics.inertia
        drive = np.array(self._prompt[self._delay][1:])
        parts = (strength / inertia * _moments(drive, self._tables[1], u, v, r)).tolist()
        drag, slant = drag * sample[_DRAG], slant * sample[_SLANT]
        left = float(sample[_MEASURED]) - drag - slant - constant
        left -= sum(self._less_the_dead(tuple(parts)))
        # The slant depends on the current, which is not known.
        by_current = (sway_mass - surge_mass) / inertia * math.hypot(u, v) * _USUAL_CURRENT
        by_model = _MODEL_ERROR * (abs(drag) + abs(slant) + sum(map(abs, parts)))
        variance = self._noise + by_current**2 + by_model**2 + constant**2 + 1e-12
        self._suspicions *= 1 - 1 / _STEPS_SUSPECTED
        for at, (part, thruster) in enumerate(zip(parts, self._boat.thrusters, strict=True)):
            if abs(drive[0, at]) < _PAST_ANY_DEAD_BAND * thruster.max_forward:
                continue
            otherwise = left - part if at in self._dead else left + part
            lead = min(_MOST_A_STEP, (left**2 - otherwise**2) / (2 * variance))
            # One that recovers is a likelier cause than a second that fails.
            lead = 2 * lead if at in self._dead else lead - _DOUBT_A_STEP
            self._suspicions[at] = max(0.0, self._suspicions[at] + lead)
        if self._suspicions.max() > _SURE_OF_A_CHANGE:
            self._dead ^= {int(self._suspicions.argmax())}
            self._suspicions[:] = 0.0


@compiled
def _moments(drive: Floats, thrusters: Floats, u: float, v: float, r: float) -> Floats:
    moments = np.empty(len(thrusters))
    for at in range(len(moments)):
        one = slice(at, at + 1)
        moments[at] = thrust_wrench(thrusters[one], drive[0][one], drive[1][one], u, v, r)[2]
    return moments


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
    sample[_DRAG] = acceleration(hull, 0.0, 0.0, r, 0.0, 0.0, 0.0)[2]
    sample[_SLANT] = acceleration(hull, u, v, r, 0.0, 0.0, 0.0)[2] - sample[_DRAG]
    sample[_DELAYS] = acceleration(hull, 0.0, 0.0, 0.0, 0.0, 0.0, moment)[2]
    for row in range(len(sample)):
        for column in range(len(sample)):
            kept = sums[row, column] * (1 - 1 / _STEPS_REMEMBERED)
            sums[row, column] = kept + sample[row] * sample[column]


@compiled
def _fit_each_delay(sums: Floats) -> tuple[Floats, Floats]:
    """By least squares: the squared error that is left, and the factor on each column."""
    count = len(sums) - _DELAYS
    errors, factors = np.empty(count), np.empty((count, 4))
    # The boat file's own factors count as a few good samples.
    prior = 3 * sums[_MEASURED, _MEASURED] / sums[_CONSTANT, _CONSTANT] + 1e-9
    for delay in range(count):
        columns, fit = (_DRAG, _SLANT, _CONSTANT, _DELAYS + delay), factors[delay]
        fit[:] = 1.0
        for turn in range(120):
            at = turn % 4
            shared = sums[columns[at], _MEASURED] + prior * (columns[at] != _CONSTANT)
            for other in range(4):
                shared -= (other != at) * fit[other] * sums[columns[at], columns[other]]
            fit[at] = shared / (sums[columns[at], columns[at]] + prior)
        errors[delay] = sums[_MEASURED, _MEASURED]
        for at in range(4):
            errors[delay] -= 2 * fit[at] * sums[columns[at], _MEASURED]
            for other in range(4):
                errors[delay] += fit[at] * fit[other] * sums[columns[at], columns[other]]
    return errors, factors
