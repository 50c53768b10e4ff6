"""Faces a target from a distance."""

import math
from itertools import product

from pilothouse.control.clearance import hull_discs, hull_gap
from pilothouse.control.guidance.base import Guidance, GuidanceContext, Intent, straight_future
from pilothouse.control.guidance.passage import Passage
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import fixed_obstacles, why_forbidden
from pilothouse.control.pid import Setpoint
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point, wrap
from pilothouse.world.orders import Handle, StandOff, Waypoint

_MOST_SWING = math.radians(50)
# Degrees round the target, and shares of the distance, in order of preference.
_OTHER_PLACES = sorted(
    product((0, 15, -15, 30, -30, 45, -45), (1.0, 0.8, 0.6)),
    key=lambda each: abs(each[0]) / 60 - each[1],
)


class Facing(Guidance):
    """A boat that cannot sway keeps its bow on the target and lets the weather swing it round.

    When it has swung too far from the bearing that was asked for, it goes back.
    """

    def __init__(
        self, handle: Handle, context: GuidanceContext, order: StandOff, world: World
    ) -> None:
        super().__init__(handle, context)
        place = _clear_place(order, world, context.limits)
        bearing = None if order.bearing is None else order.target.bearing_to(place)
        self._order = StandOff(order.target, order.target.distance_to(place), bearing)
        self._waypoint = Waypoint(place, place.bearing_to(order.target))
        self._passage = Passage(handle, context, self._waypoint)

    def interrupted(self) -> None:
        self._passage.interrupted()

    def step(self, world: World, dt: float) -> Intent:
        order, motion, limits = self._order, world.motion, self.context.limits
        if limits.can_sway or not self._passage.arrived:
            return self._passage.step(world, dt)
        bearing = order.target.bearing_to(motion.point)
        beyond = order.target.distance_to(motion.point) - order.distance
        swung = order.bearing is not None and abs(wrap(bearing - order.bearing)) > _MOST_SWING
        if swung or abs(beyond) > 3 * limits.length:
            self._passage = Passage(self.handle, self.context, self._waypoint)
            return self._passage.step(world, dt)
        turn = wrap(bearing + math.pi - motion.heading)
        surge = min(
            limits.reverse_speed, max(-limits.reverse_speed, self.context.tracker.gain * beyond)
        )
        setpoint = Setpoint(surge * math.cos(turn), None, motion.heading + turn)
        place = order.target.moved(bearing, order.distance)
        seconds = 1 + abs(turn) / limits.yaw_rate + abs(beyond) / limits.reverse_speed
        return Intent(
            setpoint, straight_future(motion, place, motion.heading + turn, seconds), limits
        )


def _clear_place(order: StandOff, world: World, limits: Limits) -> Point:
    """The place that was asked for; or, if that is taken, the most like it that is clear."""
    target, capsules = order.target, fixed_obstacles(world).capsules
    side = target.bearing_to(world.motion.point) if order.bearing is None else order.bearing
    discs = hull_discs(limits.length, limits.beam)
    for turn, share in _OTHER_PLACES:
        place = target.moved(side + math.radians(turn), share * order.distance)
        gap = hull_gap(capsules, discs, *place, place.bearing_to(target))
        if gap > limits.least_margin and not why_forbidden(world, place):
            return place
    return target.moved(side, order.distance)
