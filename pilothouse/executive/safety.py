"""Watches for what must stop a mission whatever its trees are doing."""

import math
from enum import IntEnum
from typing import NamedTuple, get_args

from pilothouse.executive.mission import SafetySettings
from pilothouse.world.area import Area
from pilothouse.world.beliefs import World
from pilothouse.world.geometry import Point
from pilothouse.world.messages import LOOKOUT, Severity

# Beyond both of these the vehicle cannot know which way to push, so it does not.
_LOST, _HEADING_LASTS = 25.0, 10.0
# Further than this beyond the fence, the mission is for other water, and no way back is tried.
_FAR_OUTSIDE = 100.0
# A receiver's own error is allowed for up to this, or a boat without RTK could never sail.
_MOST_FIX_ERROR = 3.0
_SEVERITIES = get_args(Severity)


class Reaction(IntEnum):
    """In rising order of precedence."""

    HOLD = 1
    RETURN_HOME = 2
    GET_INSIDE = 3
    FIND_LANDMARK = 4
    HOLD_BLIND = 5
    DRIFT = 6


class Hazard(NamedTuple):
    reaction: Reaction
    reason: str


class Safety:
    def __init__(self, settings: SafetySettings) -> None:
        self._settings = settings
        self._retreating = False
        self._uncertain = False
        self._room: tuple[Area | None, Point, float] = (None, Point(0.0, 0.0), 0.0)

    def worst_hazard(self, world: World) -> Hazard | None:
        settings, uncertainty = self._settings, world.motion.uncertainty
        alarm = max(world.alarms, key=lambda each: _SEVERITIES.index(each.severity), default=None)
        if alarm and alarm.severity != "hold":
            return Hazard(Reaction.DRIFT, str(alarm))
        # With a heading, pushing against the weather that it last felt is better than drifting.
        adrift = world.silence("gps") == math.inf or world.silence("compass") > _HEADING_LASTS
        if uncertainty > _LOST and adrift:
            return Hazard(Reaction.DRIFT, str(alarm or "the position is unknown"))
        straying = self._about_to_stray(world)
        if straying and (gap := world.area.distance_outside(world.motion.point)) > _FAR_OUTSIDE:
            cause = f"the fence is {gap / 1000:,.1f} km away; is the origin right?"
            return Hazard(Reaction.DRIFT, cause)
        if alarm:
            return Hazard(Reaction.HOLD_BLIND, str(alarm))
        # Once stopped, wait for a clear improvement, or the mission would stutter.
        doubt = uncertainty - min(world.fix_error, _MOST_FIX_ERROR)
        self._uncertain = doubt > settings.most_uncertainty / (2 if self._uncertain else 1)
        for sensor in settings.vital_sensors:
            silence = world.silence(sensor)
            if sensor == "lidar" and settings.without_lidar == "slow":
                silence = min(silence, world.silence(LOOKOUT))
            if silence > settings.sensor_timeout:
                rejected = f"the {sensor}'s readings are rejected, as they disagree with the motion"
                reason = rejected if world.is_rejected(sensor) else f"the {sensor} is silent"
                return Hazard(Reaction.HOLD_BLIND, reason)
        if self._uncertain:
            return Hazard(Reaction.FIND_LANDMARK, "the position is too uncertain")
        if straying:
            return Hazard(Reaction.GET_INSIDE, "at the fence, or in a keep-out zone")
        if world.battery < settings.low_battery:
            return Hazard(Reaction.RETURN_HOME, "the battery is low")
        if world.silence("link") > settings.link_timeout and settings.on_link_loss != "continue":
            reaction = Reaction.HOLD if settings.on_link_loss == "hold" else Reaction.RETURN_HOME
            return Hazard(reaction, "the link to the shore is lost")
        return None

    def _has_room(self, area: Area, here: Point, needed: float) -> bool:
        """The fence is measured again only when the boat may have come near it."""
        measured, place, room = self._room
        if measured is not area or room - place.distance_to(here) <= needed:
            room = area.room_at(here)
            self._room = (area, here, room)
        return room > needed

    def _about_to_stray(self, world: World) -> bool:
        """Whether the hull would be over the fence by the time it had stopped."""
        motion, vehicle, area = world.motion, world.vehicle, world.area
        if any(zone.contains(motion.point) for zone in area.zones):
            self._retreating = True
            return True
        seconds = 0.4 + motion.speed / (2.5 * vehicle.braking)
        spare = area.doubt / 2 + (vehicle.length / 5 if self._retreating else 0.0)
        ahead, abeam = vehicle.length / 2 + spare, vehicle.beam / 2 + spare
        if self._has_room(area, motion.point, motion.speed * seconds + ahead + abeam):
            self._retreating = False
            return False
        stop = motion.pose.to_world(motion.surge * seconds, motion.sway * seconds)
        corners = (
            stop.facing(motion.heading).to_world(x, y)
            for x in (ahead, -ahead)
            for y in (abeam, -abeam)
        )
        self._retreating = not all(map(area.inside_fence, (motion.point, *corners)))
        return self._retreating
