import math

import shapely

from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Output, Status
from pilothouse.perception.pinger import PingerFilter
from pilothouse.skills.acoustics.hearing import Hearing
from pilothouse.world.geometry import Point

_NEXT_POST_TURN = math.radians(75)
# Bearings from one side agree with each other however wrong the range is.
_LEAST_CUT = math.radians(40)


class LocatePinger(Skill):
    """Feeds each bearing to a particle filter, and succeeds when it has settled on a place.

    It never gives up, and does not steer. Run it beside nodes that take the boat to each `post`.
    """

    area = Input(list[Point], "the corners of the water that the pinger is in")
    frequency_khz = Input(float, "the pinger's")
    spread = Input(float, "metres RMS to which the particles must gather", default=0.5)
    listening_range = Input(float, "metres from the pinger to listen from")
    estimate = Output(Point, "the best guess so far; at first, the area's middle")
    post = Output(Point, "where to listen next, for a bearing that cuts across the last")

    def initialise(self) -> None:
        water = shapely.Polygon(self.area)
        self._filter = PingerFilter(water.buffer(1.0))
        self._hearing = Hearing(self.world, self.frequency_khz)
        self._origins: list[Point] = []
        self.estimate = self.post = Point(*water.centroid.coords[0])

    def update(self) -> Status:
        pings = self._hearing.new_pings(self.world)
        for ping in pings:
            self._filter.take(ping)
            self._origins.append(ping.origin)
        if pings and (place := self._filter.place):
            onward = place.bearing_to(self.world.motion.point) + _NEXT_POST_TURN
            post = place.moved(onward, self.listening_range)
            self.estimate = place
            self.post = self.world.area.nearest_inside(post, 2 * self.world.vehicle.length)
            self.feedback_message = f"near {place}, within {self._filter.spread:.1f} m"
            latest = place.bearing_to(pings[-1].origin)
            cut = max(abs(math.sin(place.bearing_to(each) - latest)) for each in self._origins)
            if self._filter.spread <= self.spread and cut >= math.sin(_LEAST_CUT):
                return Status.SUCCESS
        return Status.RUNNING
