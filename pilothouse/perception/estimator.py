"""Estimates the boat's motion from GPS, compass, gyro, thruster feedback and landmarks.

It also estimates the errors of the fix and of the compass, whatever the boat file says of them.
So when the fix wanders or jumps, the boat and its map stay as they were.
"""

import math
from collections import deque
from collections.abc import Iterable

import numpy as np

from pilothouse.drivers.interfaces import Devices
from pilothouse.perception import unscented as ukf
from pilothouse.perception.compass_check import CompassCheck
from pilothouse.perception.compass_doubt import BIAS, DEVIATION, CompassDoubt
from pilothouse.perception.fix_quality import WANDER_SECONDS, FixQuality
from pilothouse.perception.landmarks import Mark
from pilothouse.world.beliefs import REJECTED, Motion, Push
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.hydrodynamics import hull_table, thruster_table
from pilothouse.world.messages import CompassReading, GpsFix, GyroReading, ThrusterState
from pilothouse.world.vessel import Boat

# Squared standard deviations beyond which a reading is an outlier.
_GATE, _LANDMARK_GATE = 25.0, 16.0
# A sensor that disagrees this many times running is right, and the filter is wrong.
_OUTLIERS_BEFORE_RESET = 10
# Up to this many metres, a step that this many fixes agree on is the receiver's own.
_LARGEST_JUMP, _FIXES_TO_A_JUMP = 6.0, 4
# A receiver tells its whole error. This share of that is taken to change from fix to fix.
_SCATTER_SHARE = 0.2
_LONGEST_PREDICTION = 1.0
_UNKNOWN_POSITION = 1000.0
# Metres that a moored thing may wander in a second, and the seconds after which it is let go.
_MOORING, _SECONDS_UNSEEN = 0.04, 1.0
_MOORING_SWING, _METRES_BEFORE_DOUBT = 0.3, 4.0
_SECONDS_TO_TURN, _MOST_HELD_BACK = 2.5, math.radians(4)
_SECONDS_BETWEEN_CHECKS, _SECONDS_OF_OUTAGE = 0.5, 3.0
# As the fix averages out, the map slides toward its true place. It does so at these speeds, with
# landmarks in view and with none, so that it does not slide from under a boat at close work.
_SLIDE_IN_VIEW, _SLIDE_ALONE = 0.008, 0.1
_POSITION, _FIX = [ukf.NORTH, ukf.EAST], [ukf.FIX_NORTH, ukf.FIX_EAST]
_LANDMARK_STATES = range(ukf.LANDMARKS, ukf.SIZE, 2)


class Estimator:
    def __init__(self, boat: Boat, origin: Origin) -> None:
        self._sensors = sensors = boat.sensors
        self._origin = origin
        self._hull = hull_table(boat.dynamics)
        self._thrusters = thruster_table(boat)

        mass, _, inertia = boat.dynamics.inertia
        turning = 1 / boat.hull.length  # Short boats are thrown about more.
        bias = max(sensors.gyro.bias, 1e-4)
        start = (0, 0, 0.1, 1, 1, 0.2, bias, 0.2 * mass, 0.2 * mass, 0.2 * inertia * turning)
        drift = (0.01, 0.01, 0.002, 0.03, 0.03, 0.06 * turning, bias / 50)
        pushes = (0.04 * mass, 0.04 * mass, 0.15 * inertia * turning)
        self._doubt = CompassDoubt(sensors.compass)
        compass = np.sqrt(self._doubt.declared)
        marks = [_MOORING] * (2 * ukf.MOST_LANDMARKS)
        self._mean = np.zeros(ukf.SIZE)
        self._covariance = np.diag(np.square([*start, 0, 0, *compass, *marks], dtype=np.float64))
        self._noise = np.square([*drift, *pushes, *[0] * 7, *marks])
        self._wild_headings, self._without_fix = 0, 0.0
        self._wild_fixes: list[Point] = []
        # The length of each late step, and the surge and sway gained in it, newest first.
        self._gains: deque[tuple[float, float, float]] = deque(maxlen=20)
        self._has_heading = self.has_position = self._has_sailed = False
        self._quality, self._run = FixQuality(sensors.gps), Point(0.0, 0.0)
        # The deviation of the fix's lasting error, and the most that has been measured.
        self._wander = self._widest_wander = sensors.gps.drift
        # The part of the position's error that is the receiver's, and so is shared by the map.
        self._shared_error = 0.0
        # How far the map has yet to slide.
        self._slide = Point(0.0, 0.0)
        self._marks: dict[Mark, int] = {}
        self._check, self._unchecked = CompassCheck(boat), 0.0
        # What the compass would read with no noise, less the heading.
        self.compass_error = 0.0
        # How far the heading has been turned on learning that error, since it was last asked.
        self._turned = 0.0
        # The part of that turn which is not shown yet. A first estimate of the error is noisy.
        self._held_back = 0.0

    def step(self, time: float, dt: float, devices: Devices) -> dict[str, float]:
        """Gives the time of each sensor's reading, under another name if it was not believed."""
        self.predict(dt, drive := devices.thrusters.feedback())
        heard = {}
        for compass in devices.compass.read():
            believed = self.take_compass(compass, time - compass.time)
            heard["compass" if believed else f"compass{REJECTED}"] = compass.time
        for gyro in devices.gyro.read():
            self.take_gyro(gyro)
        for fix in (fixes := devices.gps.read()):
            if self.take_fix(fix, time - fix.time):
                heard["gps"] = fix.time
            elif self.has_position and math.isfinite(fix.lat):
                heard[f"gps{REJECTED}"] = fix.time
        self._without_fix = 0.0 if "gps" in heard else self._without_fix + dt
        self._marks = {k: e for k, e in self._marks.items() if time - k.last_seen < _SECONDS_UNSEEN}
        if not self._has_sailed and math.hypot(*self._run) > _METRES_BEFORE_DOUBT:
            self._has_sailed, self._marks = True, {}
        self._weigh_the_compass(dt, landmarks=bool(self._marks))
        self._unchecked += dt
        if self._unchecked >= _SECONDS_BETWEEN_CHECKS - 1e-6 and fixes:
            self._check_compass(drive, fixes[-1])
        self._note_compass_error(turning=True)
        return heard

    @property
    def motion(self) -> Motion:
        north, east, heading, surge, sway, yaw_rate = self._mean[:6].tolist()
        uncertainty = math.hypot(self.map_error, self.fix_error)
        north, east = north - self._slide.north, east - self._slide.east
        return Motion(
            north, east, wrap(heading - self._held_back), surge, sway, yaw_rate, uncertainty
        )

    @property
    def fix_error(self) -> float:
        return math.hypot(self._shared_error, *self._slide)

    @property
    def map_error(self) -> float:
        """How far the boat may be from where it seems to be among the things on its map."""
        if not self.has_position:
            return _UNKNOWN_POSITION
        whole = self._covariance[0, 0] + self._covariance[1, 1]
        # Steering by the map leaves the filter surer of its place than the map itself is.
        shared = self._shared_error**2
        return math.sqrt(whole - shared if whole > shared else whole)

    @property
    def heading_uncertainty(self) -> float:
        return math.sqrt(self._covariance[ukf.HEADING, ukf.HEADING])

    @property
    def push(self) -> Push:
        return Push(*self._mean[ukf.PUSH_NORTH : ukf.MOVING].tolist())

    def take_turn(self) -> float:
        """The angle by which all that is in view has turned out to lie further clockwise."""
        turned, self._turned = self._turned, 0.0
        return turned

    def predict(self, dt: float, drive: ThrusterState) -> None:
        if dt <= 0:
            return
        inputs = np.array([drive.thrust, drive.angles], dtype=np.float64)
        # One garbled number would otherwise stay in the filter for good.
        if not math.isfinite(inputs.sum()):
            inputs[:, ~np.isfinite(inputs).all(axis=0)] = 0.0
        self._note_compass_error(turning=True)
        mean, dt = self._mean, min(dt, _LONGEST_PREDICTION)
        north, east, _, surge, sway = mean[:5].tolist()
        wander = max(self._wander, math.hypot(mean[ukf.FIX_NORTH], mean[ukf.FIX_EAST]) / 3)
        self._noise[ukf.FIX_NORTH : ukf.FIX_EAST + 1] = 2 * wander**2 / WANDER_SECONDS
        model = (self._noise, self._hull, self._thrusters, inputs)
        ukf.predict(mean, self._covariance, *model, math.exp(-dt / WANDER_SECONDS), dt)
        after = mean[:5].tolist()
        self._run = Point(self._run.north + after[0] - north, self._run.east + after[1] - east)
        self._gains.appendleft((dt, after[ukf.SURGE] - surge, after[ukf.SWAY] - sway))
        self._note_compass_error(turning=False)
        self._hold_back(math.exp(-dt / _SECONDS_TO_TURN), self._held_back)
        left = math.hypot(*self._slide)
        speed = _SLIDE_IN_VIEW * max(1.0, left) if self._marks else _SLIDE_ALONE
        kept = max(0.0, 1 - speed * dt / left) if left else 0.0
        self._slide = Point(kept * self._slide.north, kept * self._slide.east)

    def _note_compass_error(self, *, turning: bool) -> None:
        was = self.compass_error
        self.compass_error = ukf.compass_error(self._mean, self._smooth_compass)
        self._hold_back(1.0, self._held_back + turning * (was - self.compass_error))

    def _hold_back(self, share: float, turn: float) -> None:
        self._held_back = min(_MOST_HELD_BACK, max(-_MOST_HELD_BACK, share * turn))
        self._turned += turn - self._held_back

    @property
    def _smooth_compass(self) -> float:
        return float(self._mean[ukf.HEADING] + self._mean[ukf.COMPASS_BIAS])

    def take_compass(self, reading: CompassReading, age: float = 0.0) -> bool:
        if not math.isfinite(reading.heading):
            return False
        mean, at = self._mean, self._smooth_compass
        variance = max(math.radians(self._sensors.compass.noise_deg), _told(reading.sigma)) ** 2
        if self._has_heading:
            expected = mean[ukf.HEADING] + ukf.compass_error(mean, at) - age * mean[ukf.YAW_RATE]
            surprise = wrap(reading.heading - expected)
            accepted = ukf.correct_compass(mean, self._covariance, at, surprise, variance, _GATE)
            self._wild_headings = 0 if accepted else self._wild_headings + 1
            if self._wild_headings < _OUTLIERS_BEFORE_RESET:
                return accepted
        # The heading starts afresh, and shares whatever doubt there is about the compass.
        self._forget(ukf.HEADING, 1.0)
        mean[ukf.HEADING] = reading.heading - ukf.compass_error(mean, reading.heading)
        ukf.correct_compass(mean, self._covariance, reading.heading, 0.0, variance, math.inf)
        self._has_heading, self._wild_headings, self._marks = True, 0, {}
        self._note_compass_error(turning=False)
        return True

    def take_gyro(self, reading: GyroReading) -> None:
        variance = self._sensors.gyro.noise**2
        if not ukf.correct_gyro(self._mean, self._covariance, reading.yaw_rate, variance, _GATE):
            # A wave or a knock can really do this, so be ready to believe the next reading.
            self._covariance[ukf.YAW_RATE, ukf.YAW_RATE] += 0.1**2

    def take_fix(self, fix: GpsFix, age: float = 0.0) -> bool:
        """True if it gave a place that was believed."""
        if not self._has_heading:
            return False
        gps, state = self._sensors.gps, (self._mean, self._covariance)
        antenna, gained = (gps.forward, gps.right, gps.delay + age), self._gained(gps.delay + age)
        accepted = math.isfinite(fix.lat + fix.lon) and self._take_place(fix, antenna, gained)
        velocity = (fix.velocity_north + gained.north, fix.velocity_east + gained.east)
        # What was gained during the delay is only the model's word, so allow for that.
        variance = gps.velocity_noise**2 + (0.2 * (gps.delay + age)) ** 2
        usable = self.has_position and math.isfinite(sum(velocity))
        if usable and not ukf.correct_velocity(*state, antenna, velocity, variance, _GATE):
            self._covariance[ukf.SURGE, ukf.SURGE] += 0.05**2
            self._covariance[ukf.SWAY, ukf.SWAY] += 0.05**2
        return accepted

    def _gained(self, seconds: float) -> Point:
        """The velocity that the boat has gained lately, which a late fix does not show."""
        surge = sway = 0.0
        for dt, ahead, abeam in self._gains:
            if seconds <= 0:
                break
            share, seconds = min(1.0, seconds / dt), seconds - dt
            surge, sway = surge + share * ahead, sway + share * abeam
        return Pose(0.0, 0.0, float(self._mean[ukf.HEADING])).to_world(surge, sway)

    def _take_place(self, fix: GpsFix, antenna: tuple[float, float, float], gained: Point) -> bool:
        mean, covariance = self._mean, self._covariance
        north, east = self._origin.to_local(fix.lat, fix.lon)
        place = (north - gained.north * antenna[2] / 2, east - gained.east * antenna[2] / 2)
        north, east = ukf.antenna_place(mean, antenna)
        gap, (own_north, own_east) = Point(place[0] - north, place[1] - east), mean[:2].tolist()
        told = _told(fix.sigma)
        self._allow_for_wander(told)
        # The boat file's figure is the least: a receiver knows nothing of delay and a rolling mast.
        variance = max(self._quality.noise, _SCATTER_SHARE * told) ** 2
        reading, before = (antenna, place, variance), self._middle_of_marks()
        if not (self.has_position and ukf.correct_place(mean, covariance, *reading, _GATE)):
            if not self._makes_room_for(gap, variance):
                return False
            ukf.correct_place(mean, covariance, *reading, math.inf)
        if self.has_position:
            run = self._run
            offset = Point(gap.north + own_north - run.north, gap.east + own_east - run.east)
            self._quality.take(fix.time, offset)
        self._wild_fixes, self.has_position = [], True
        # Steering by a receiver with corrections is better than steering by the landmarks.
        if self._marks and self._wander > _MOORING_SWING:
            moved = self._middle_of_marks() - before
            self._slide = Point(self._slide.north + moved.real, self._slide.east + moved.imag)
        # A fix measures the position and its own error together, and leaves the split in doubt.
        shared = -2 * (covariance[ukf.NORTH, ukf.FIX_NORTH] + covariance[ukf.EAST, ukf.FIX_EAST])
        shared -= covariance[ukf.FIX_NORTH, ukf.FIX_NORTH] + covariance[ukf.FIX_EAST, ukf.FIX_EAST]
        self._shared_error = math.sqrt(max(0.0, shared))
        return True

    def _middle_of_marks(self) -> complex:
        places = [complex(self._mean[each], self._mean[each + 1]) for each in self._marks.values()]
        return sum(places) / max(1, len(places))

    def _allow_for_wander(self, told: float) -> None:
        was, measured = self._wander, self._quality.wander
        if measured > self._widest_wander and measured > was:
            # It was there from the start, and has gone into the position and every landmark.
            for axis in _POSITION:
                moved = np.zeros(ukf.SIZE)
                moved[[axis, *(axis + state for state in _LANDMARK_STATES)]] = 1
                moved[_FIX[axis]] = -1
                self._covariance += (measured**2 - was**2) * np.outer(moved, moved)
            self._widest_wander = was = measured
        self._wander = wander = max(measured, told)
        if not was / 2 < wander < 2 * was or not self.has_position:
            # The receiver has gained or lost its corrections, so its error starts afresh.
            for state in _FIX:
                self._forget(state, wander**2)

    def _makes_room_for(self, gap: Point, variance: float) -> bool:
        """For a fix that does not fit. False while it may be only an outlier."""
        wild, slack = self._wild_fixes, 1 + 5 * math.sqrt(variance)
        self._wild_fixes = wild = (
            [*wild, gap] if wild and wild[-1].distance_to(gap) < slack else [gap]
        )
        step = math.dist(gap, self._mean[_FIX])
        if self.has_position and step < _LARGEST_JUMP:
            if len(wild) >= _FIXES_TO_A_JUMP:
                self._covariance[_FIX, _FIX] += step**2
            return len(wild) >= _FIXES_TO_A_JUMP
        if self.has_position and len(wild) < _OUTLIERS_BEFORE_RESET:
            return False
        place, self._marks, self._slide = self._mean[_POSITION] + gap, {}, Point(0.0, 0.0)
        for axis in _POSITION:
            self._forget(_FIX[axis], self._wander**2)
            self._forget(axis, _UNKNOWN_POSITION**2)
        self._mean[_POSITION] = place
        return True

    def take_landmark(self, mapped_at: Point, seen_at: tuple[float, float], noise: float) -> None:
        place = (mapped_at.north + self._slide.north, mapped_at.east + self._slide.east)
        given = (_pair(place), _pair(seen_at), noise**2, _GATE)
        ukf.correct_landmark(self._mean, self._covariance, -1, *given)

    def take_marks(self, marks: Iterable[Mark]) -> None:
        """Beside the GPS, they show which way the bow points. Without it, they show the drift."""
        state, held = (self._mean, self._covariance), self._marks
        for mark in marks:
            seen, variance = _pair(mark.seen_at), mark.noise**2
            if mark in held:
                if not ukf.correct_landmark(
                    *state, held[mark], seen, seen, variance, _LANDMARK_GATE
                ):
                    del held[mark]
            elif len(held) < ukf.MOST_LANDMARKS:
                if not held and self._without_fix > _SECONDS_OF_OUTAGE:
                    self._settle_position()
                self._weigh_the_compass(0.0, landmarks=True)
                held[mark] = next(each for each in _LANDMARK_STATES if each not in held.values())
                ukf.add_landmark(*state, held[mark], seen, variance)
        self._note_compass_error(turning=True)

    def _settle_position(self) -> None:
        """Or learning the drift would revise the way that it has come, and move a holding boat."""
        place = np.isin(np.arange(ukf.SIZE), [*_POSITION, *_FIX])
        self._covariance[place[:, None] != place] = 0.0

    def _weigh_the_compass(self, dt: float, *, landmarks: bool) -> None:
        """Without a fix, or before the boat has moved, the filter would only follow noise."""
        can_learn = landmarks and self._has_sailed and self._without_fix < _SECONDS_OF_OUTAGE
        self._doubt.step(dt, self._mean, self._covariance, landmarks=can_learn)

    def _check_compass(self, drive: ThrusterState, fix: GpsFix) -> None:
        """The filter can follow an error of some degrees. A larger one must be handed to it."""
        mean, motion, covariance = self._mean, self.motion, self._covariance
        # The filter's own velocity leans toward what the thrust and the compass say.
        ground = complex(fix.velocity_north, fix.velocity_east)
        gps, pose = self._sensors.gps, Pose(0.0, 0.0, motion.heading)
        ground -= 1j * motion.yaw_rate * complex(*pose.to_world(gps.forward, gps.right))
        if not (self.has_position and math.isfinite(abs(ground))):
            ground = complex(*pose.to_world(motion.surge, motion.sway))
        dt, self._unchecked = min(self._unchecked, _LONGEST_PREDICTION), 0.0
        self._check.take(dt, drive[1:], self._smooth_compass, motion.yaw_rate, ground)
        bias, variance = mean[ukf.COMPASS_BIAS], covariance[ukf.COMPASS_BIAS, ukf.COMPASS_BIAS]
        if not (found := self._check.disagreement(bias, variance + DEVIATION**2)):
            return
        turn = wrap(found[0] - bias)
        mean[ukf.HEADING], mean[ukf.COMPASS_BIAS] = mean[ukf.HEADING] - turn, bias + turn
        self._doubt.after_a_turn(max(found[1], BIAS) ** 2)
        mean[ukf.SURGE : ukf.SWAY + 1] = Pose(0.0, 0.0, turn).to_world(motion.surge, motion.sway)
        self._marks = {}

    def _forget(self, state: int, variance: float) -> None:
        self._mean[state] = self._covariance[state, :] = self._covariance[:, state] = 0.0
        self._covariance[state, state] = variance


def _pair(point: tuple[float, float]) -> tuple[float, float]:
    return float(point[0]), float(point[1])


def _told(sigma: float | None) -> float:
    """Zero if the sensor did not say, or said nonsense."""
    return min(sigma, _UNKNOWN_POSITION) if sigma and sigma > 0 else 0.0
