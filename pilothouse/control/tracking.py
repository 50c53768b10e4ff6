"""The outer loops: from where the boat should be to how it should move."""

import math

from pilothouse.control.limits import Limits
from pilothouse.control.pid import Setpoint
from pilothouse.control.planning.trajectory import Leader
from pilothouse.world.beliefs import Motion, Push, World
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.vessel import Dynamics

_STEEPEST_REJOIN = math.radians(60)
_MOST_CRAB = math.radians(50)
_MOST_FERRY = math.radians(40)
_SIDE_THRUST_SECONDS = 5.0
# The estimated push is noisy. Crabbing answers to its gusts, and lying head to it only to its mean.
_GUST_SECONDS, _WEATHER_SECONDS = 1.0, 6.0
_LEAST_TELLING_DRIFT = 0.12


class Tracker:
    def __init__(self, dynamics: Dynamics, limits: Limits, bandwidth: float) -> None:
        self.limits = limits
        self._dynamics = dynamics
        self.bandwidth = bandwidth
        self.stiffness = 1.0
        self._side_thrust = self._side_force = 0.0
        self.gust = self._weather = Point(0.0, 0.0)

    @property
    def gain(self) -> float:
        return self.stiffness * min(0.35 * self.bandwidth, 0.8 * self.limits.yaw_rate)

    @property
    def lasting_push(self) -> Point:
        """The push to expect over the next few seconds."""
        return _eased(self.gust, self._weather, 0.5)

    @property
    def drift(self) -> Point:
        """The velocity at which that push would carry a hull that lay across it."""
        push = self.lasting_push
        speed = self._dynamics.steady_speed(1, math.hypot(*push))
        return Point(0.0, 0.0).moved(math.atan2(push.east, push.north), speed)

    def current(self, heading: float) -> Point:
        """The current that would push a boat at rest as the weather does."""
        hull, speed = Pose(0.0, 0.0, heading), self._dynamics.steady_speed
        ahead, abeam = hull.to_body(self._weather)
        return hull.to_world(speed(0, ahead), speed(1, abeam))

    def observe(self, world: World, side_thrust: float, dt: float) -> None:
        """Keeps track of the steady sideways force: weather, and thrusters that push askew."""
        self.gust = _eased(self.gust, world.push, dt / _GUST_SECONDS)
        self._weather = _eased(self._weather, world.push, dt / _WEATHER_SECONDS)
        push = Pose(0.0, 0.0, world.motion.heading).to_body(self.gust)[1]
        side_thrust -= self._kick(world.motion.yaw_rate)
        self._side_thrust += (side_thrust - self._side_thrust) * dt / _SIDE_THRUST_SECONDS
        self._side_force = push + self._side_thrust

    def _kick(self, yaw_rate: float) -> float:
        return self.limits.kick * self._dynamics.drag(2, yaw_rate)

    def steer(
        self,
        course: float,
        speed: float,
        motion: Motion,
        yaw_rate: float = 0.0,
        acceleration: float = 0.0,
    ) -> Setpoint:
        """Makes good a course over the ground. Astern, `course` is still the way the bow points.

        The track bends because the hull skids, so this asks for the skid that bends it enough.
        """
        way = math.copysign(max(abs(motion.surge), self.limits.cruise_speed / 3), speed)
        track = motion.heading + math.atan(motion.sway / way)
        most = 1.5 * self.limits.cornering / abs(way)
        error = wrap(course - track)
        # Slowly, or far off course, there is no skid to speak of: just point the right way.
        pointing = min(
            1.0, max(0.0, abs(error) - 0.3, 1 - 2 * abs(motion.surge) / self.limits.cruise_speed)
        )
        bending = min(most, max(-most, yaw_rate + 1.9 * self.gain * error * (1 - pointing)))
        turning = self._kick(bending) - self._dynamics.inertia[0] * way * bending
        skid = self._dynamics.steady_speed(1, self._side_force + turning)
        crab = min(_MOST_CRAB, max(-_MOST_CRAB, math.atan(skid / way)))
        heading = track - crab + pointing * error
        return Setpoint(
            speed * math.cos(crab),
            None,
            heading,
            bending * (1 - pointing) + yaw_rate * pointing,
            acceleration,
        )

    def follow(self, leader: Leader, soon: Leader, motion: Motion, held: float | None) -> Setpoint:
        """Follows a leader that runs along the trajectory; `soon` is where it will shortly be."""
        limits = self.limits
        ahead, aside = Pose(*leader[:3]).to_body(motion.point)
        speed = leader.speed - min(
            0.3 * limits.cruise_speed, max(-0.3 * limits.cruise_speed, self.gain * ahead)
        )
        slow = min(leader.speed, motion.surge) < 0.4 * limits.cruise_speed
        if held is not None or (limits.can_sway and slow):
            closing = min(limits.sway_speed, self.gain * abs(aside))
            path = Pose(0.0, 0.0, leader.heading - motion.heading)
            surge, sway = path.to_world(speed, -math.copysign(closing, aside))
            if held is not None:
                return Setpoint(surge, sway, held)
            return Setpoint(surge, sway, leader.heading, soon.yaw_rate, leader.acceleration)
        if leader.speed == 0 and leader.acceleration == 0:
            return Setpoint(0.0, None, leader.heading, leader.yaw_rate)
        lookahead = max(0.8 * limits.length, abs(leader.speed) / (0.5 * self.gain))
        rejoin = min(_STEEPEST_REJOIN, math.atan(abs(aside) / lookahead))
        going = leader.speed or leader.acceleration
        course = leader.heading - math.copysign(rejoin, aside * going)
        speed = math.copysign(max(0.01, speed * math.copysign(1.0, going)), going)
        return self.slowed_to_turn(
            self.steer(course, speed, motion, soon.yaw_rate, leader.acceleration), motion
        )

    def slowed_to_turn(self, setpoint: Setpoint, motion: Motion) -> Setpoint:
        """Driving hard while pointing the wrong way only takes the boat further off."""
        error = wrap((setpoint.heading or 0.0) - motion.heading)
        return setpoint._replace(surge=setpoint.surge * max(0.0, math.cos(error)) ** 2)

    def hold(self, at: Point, heading: float | None, world: World) -> Setpoint:
        """Without a heading, or without the means to sway, the boat lies head to the weather."""
        motion, limits = world.motion, self.limits
        ahead, aside = motion.pose.to_body(at)
        distance = max(1e-6, math.hypot(ahead, aside))
        speed = min(
            self.gain * distance, math.sqrt(limits.braking * distance), limits.reverse_speed
        )
        surge, sway = speed * ahead / distance, speed * aside / distance
        weather = math.hypot(*self._weather)
        breezy = weather > self._dynamics.drag(1, _LEAST_TELLING_DRIFT)
        upwind = math.atan2(-self._weather.east, -self._weather.north)
        if limits.can_sway:
            if abs(sway) > limits.sway_speed:
                surge, sway = (each * limits.sway_speed / abs(sway) for each in (surge, sway))
            lying = upwind if breezy else motion.heading
            return Setpoint(surge, sway, lying if heading is None else heading)
        if distance < limits.slack and (not breezy or limits.kick):
            return Setpoint(surge, None, motion.heading if heading is None else heading)
        if breezy and distance < limits.length and abs(wrap(upwind - motion.heading)) < math.pi / 2:
            return Setpoint(surge, None, upwind + self._ferry_angle(at, upwind, weather, motion))
        # It can only push along its keel, so line the keel up with the force that it needs.
        slid_to = motion.pose.to_world(0.0, motion.sway * limits.seconds_to_answer)
        pull = Point(0.0, 0.0).moved(slid_to.bearing_to(at), self._dynamics.drag(0, speed))
        if breezy:
            pull = pull.moved(upwind, weather)
        keel = math.atan2(pull.east, pull.north)
        facing = upwind if breezy and distance < limits.length else motion.heading
        if abs(wrap(keel - facing)) > math.pi / 2 and distance < 2 * limits.length:
            keel += math.pi
        # Moving while it swings would skid it round the station in circles.
        return Setpoint(surge * max(0.0, math.cos(keel - motion.heading)) ** 4, None, keel)

    def hold_tight(self, at: Point, world: World) -> Setpoint:
        """For a boat that cannot sway, with no room to come round: bow or stern to the weather."""
        motion, sway_mass = world.motion, self._dynamics.inertia[1]
        seconds = 2 * self.limits.seconds_to_answer
        soon = motion.pose.to_world(motion.surge * seconds / 2, motion.sway * seconds)
        gap, push = soon.distance_to(at), self.lasting_push
        pull = self._dynamics.drag(1, gap / seconds / 2) + sway_mass * gap / seconds**2 / 4
        force = Point(-push.north, -push.east).moved(soon.bearing_to(at), pull)
        ahead, aside = Pose(0.0, 0.0, motion.heading).to_body(force)
        # A force too small to tell from noise is no reason to turn.
        ahead += math.copysign(self._dynamics.drag(1, _LEAST_TELLING_DRIFT / 2), ahead)
        surge = self.gain * motion.pose.to_body(at)[0]
        return Setpoint(surge, None, motion.heading + math.atan(aside / ahead))

    def _ferry_angle(self, at: Point, upwind: float, weather: float, motion: Motion) -> float:
        """How far to fall off the wind, so that the weather carries the hull to its place."""
        soon = motion.pose.to_world(0.0, 2 * motion.sway * self.limits.seconds_to_answer)
        across = soon.facing(upwind).to_body(at)[1]
        force = self._dynamics.drag(1, 0.4 * self.gain * across)
        return min(_MOST_FERRY, max(-_MOST_FERRY, math.atan2(force, weather)))


def _eased(old: Point, push: Push | Point, share: float) -> Point:
    return Point(*(was + share * (now - was) for was, now in zip(old, push[:2], strict=True)))
