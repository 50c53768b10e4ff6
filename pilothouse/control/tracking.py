"""The outer loops: from where the boat should be to how it should move."""

import math

from pilothouse.control.limits import Limits
from pilothouse.control.pid import Setpoint
from pilothouse.control.planning.trajectory import Leader
from pilothouse.world.beliefs import Motion, World
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.vessel import Dynamics

_STEEPEST_REJOIN = math.radians(60)
_MOST_CRAB = math.radians(50)
_SLIDE_SECONDS = 1.5


class Tracker:
    def __init__(self, dynamics: Dynamics, limits: Limits, bandwidth: float) -> None:
        self.limits = limits
        self._dynamics = dynamics
        self._gain = 0.35 * bandwidth
        self._turning_slide = 0.0
        self._other_slide = 0.0

    def observe(self, motion: Motion, dt: float) -> None:
        """Splits the boat's sideways slide into what its turning explains, and the rest."""
        mass_x, mass_y, _ = self._dynamics.inertia
        force = -mass_x * motion.surge * motion.yaw_rate - self._dynamics.drag(
            1, self._turning_slide
        )
        self._turning_slide += force / mass_y * dt
        rest = motion.sway - self._turning_slide
        self._other_slide += (rest - self._other_slide) * dt / _SLIDE_SECONDS

    def steer(
        self, course: float, speed: float, yaw_rate: float = 0.0, acceleration: float = 0.0
    ) -> Setpoint:
        """Makes good a course over the ground by crabbing. Astern, `course` is still the bow's."""
        skid = self._dynamics.steady_speed(1, -self._dynamics.inertia[0] * speed * yaw_rate)
        way = math.copysign(max(abs(speed), self.limits.cruise_speed / 3), speed)
        crab = math.atan((self._other_slide + 0.8 * skid) / way)
        crab = min(_MOST_CRAB, max(-_MOST_CRAB, crab))
        return Setpoint(speed * math.cos(crab), None, course - crab, yaw_rate, acceleration)

    def follow(self, leader: Leader, soon: Leader, motion: Motion, held: float | None) -> Setpoint:
        """Follows a leader that runs along the trajectory; `soon` is where it will shortly be."""
        limits = self.limits
        ahead, aside = Pose(*leader[:3]).to_body(motion.point)
        speed = leader.speed - min(
            0.3 * limits.cruise_speed, max(-0.3 * limits.cruise_speed, self._gain * ahead)
        )
        if held is not None or (limits.can_sway and abs(leader.speed) < 0.4 * limits.cruise_speed):
            closing = min(limits.sway_speed, self._gain * abs(aside))
            path = Pose(0.0, 0.0, leader.heading - motion.heading)
            surge, sway = path.to_world(speed, -math.copysign(closing, aside))
            if held is not None:
                return Setpoint(surge, sway, held)
            return Setpoint(surge, sway, leader.heading, soon.yaw_rate, leader.acceleration)
        if leader.speed == 0 and leader.acceleration == 0:
            return Setpoint(0.0, None, leader.heading, leader.yaw_rate)
        lookahead = max(0.8 * limits.length, abs(leader.speed) / (0.6 * self._gain))
        rejoin = min(_STEEPEST_REJOIN, math.atan(abs(aside) / lookahead))
        going = leader.speed or leader.acceleration
        course = leader.heading - math.copysign(rejoin, aside * going)
        speed = math.copysign(max(0.01, speed * math.copysign(1.0, going)), going)
        return self.slowed_to_turn(
            self.steer(course, speed, soon.yaw_rate, leader.acceleration), motion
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
            self._gain * distance, math.sqrt(limits.braking * distance), limits.reverse_speed
        )
        surge, sway = speed * ahead / distance, speed * aside / distance
        weather = math.hypot(world.push.north, world.push.east)
        breezy = weather > 0.03 * limits.most.surge
        upwind = math.atan2(-world.push.east, -world.push.north)
        if limits.can_sway:
            if abs(sway) > limits.sway_speed:
                surge, sway = (each * limits.sway_speed / abs(sway) for each in (surge, sway))
            lying = upwind if breezy else motion.heading
            return Setpoint(surge, sway, lying if heading is None else heading)
        if not breezy and distance < limits.length / 8:
            return Setpoint(surge, None, motion.heading if heading is None else heading)
        # It can only push along its keel, so line the keel up with the force that it needs.
        pull = Point(0.0, 0.0).moved(motion.point.bearing_to(at), self._dynamics.drag(0, speed))
        if breezy:
            pull = pull.moved(upwind, weather)
        keel = math.atan2(pull.east, pull.north)
        facing = upwind if breezy and distance < limits.length else motion.heading
        if abs(wrap(keel - facing)) > math.pi / 2 and distance < 2 * limits.length:
            keel += math.pi
        return Setpoint(surge, None, keel)
