import math

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.perception.pinger import PingerFilter
from pilothouse.skills.acoustics.hearing import Hearing
from pilothouse.world.geometry import Line, Point
from pilothouse.world.orders import HeadingHold, Progress, Waypoint

_LEAD_SECONDS, _LONGEST_LEAD_SECONDS = 3.0, 5.0
# Cruising leaves something in hand, which a chase in open water may use.
_FLAT_OUT = 1.2


class FollowPinger(Skill):
    """Steers for where a particle filter puts a pinger, ahead of it if it moves.

    Succeeds when the boat is surely `within` that distance of it. Fails if no ping is heard.
    """

    frequency_khz = Input(float, "the pinger's")
    depth = Input(float, "the pinger's, if it is known", default=None)
    speed = Input(float, "the fastest that it moves", default=0.0)
    within = Input(float, "metres; left out, it follows until halted", default=None)
    patience = Input(float, "seconds of silence after which it fails", default=30.0)

    def initialise(self) -> None:
        self._filter = PingerFilter(self.world.area.polygon, self.depth, self.speed)
        self._hearing = Hearing(self.world, self.frequency_khz)
        self._heard_at = self.clock.now()
        self._goal: Point | None = None

    def update(self) -> Status:
        world, pinger = self.world, self._filter
        pings = self._hearing.new_pings(world)
        for ping in pings:
            pinger.take(ping)
            self._heard_at = self.clock.now()
        if self.clock.now() - self._heard_at > self.patience:
            return self.fail(f"no ping at {self.frequency_khz:g} kHz in {self.patience:g} s")
        if pings and (place := pinger.place):
            distance = world.motion.point.distance_to(place)
            self.feedback_message = f"{distance:.0f} m off, within {pinger.spread:.1f} m"
            if self.within is not None and distance + pinger.spread <= self.within:
                return Status.SUCCESS
            (self._chase if self.speed else self._approach)(place, distance)
        return Status.RUNNING

    def _approach(self, place: Point, distance: float) -> None:
        length = self.world.vehicle.length
        goal = self.world.area.nearest_inside(place, length)
        stuck = self.handle is None or self.handle.progress is Progress.FAILED
        # Each new order costs a plan, so one is given only for a change that matters.
        if stuck or self._goal is None or goal.distance_to(self._goal) > 0.5 + distance / 10:
            self._goal = goal
            self.command(Waypoint(goal, tolerance=2 * length))

    def _chase(self, place: Point, distance: float) -> None:
        """In open water it just points and goes: a plan would be stale before it was sailed."""
        motion, velocity = self.world.motion, self._filter.velocity
        flat_out = _FLAT_OUT * self.world.vehicle.cruise_speed
        seconds = min(_LONGEST_LEAD_SECONDS, _LEAD_SECONDS + distance / flat_out / 2)
        goal = Point(place.north + velocity.north * seconds, place.east + velocity.east * seconds)
        heading = motion.point.bearing_to(goal)
        speed = min(flat_out, motion.point.distance_to(goal) / seconds)
        length = self.world.vehicle.length
        ways = [
            Line(motion.point, motion.point.moved(each, 3 * length))
            for each in (heading, motion.heading)
        ]
        places = [each.point for each in self.world.objects.values()]
        if any(
            way.nearest_to(each).distance_to(each) < 0.8 * length for way in ways for each in places
        ):
            goal = self.world.area.nearest_inside(goal, length)
            self.command(Waypoint(goal, speed=max(0.3, speed), tolerance=2 * length, stop=False))
        else:
            self.command(HeadingHold(heading, speed * max(0.1, math.cos(heading - motion.heading))))
