"""What the docking skills share: which bays will do, and which placard is whose."""

import math

from pilothouse.world.beliefs import World
from pilothouse.world.findings import Bay, Placard
from pilothouse.world.geometry import Point

_NARROWEST_BEAMS, _WIDEST_BEAMS = 1.35, 6.0


def usable_bays(world: World) -> list[Bay]:
    """Nearest first."""
    beam, here = world.vehicle.beam, world.motion.point
    bays = (
        bay
        for bay in world.bays
        if _NARROWEST_BEAMS * beam <= bay.width <= _WIDEST_BEAMS * beam
        and world.area.inside_fence(bay.head)
        and world.area.inside_fence(outside(bay, world))
    )
    return sorted(bays, key=lambda bay: here.distance_to(outside(bay, world)))


def outside(bay: Bay, world: World) -> Point:
    """Where the boat lies to look in, with room to turn."""
    return bay.mouth.to_world(-2 * world.vehicle.length)


def placard_of(bay: Bay, world: World) -> Placard | None:
    facing_out = (
        placard
        for placard in world.placards
        if math.cos(placard.facing - bay.mouth.heading) < -0.5
        and abs(bay.mouth.to_body(placard.point)[1]) < bay.width / 2
        and placard.point.distance_to(bay.head) < bay.length / 2
    )
    return min(facing_out, key=lambda placard: placard.point.distance_to(bay.head), default=None)


def located(bay: Bay, world: World) -> Bay:
    """The same bay, where the map now has it."""
    same = (
        each for each in world.bays if each.mouth.point.distance_to(bay.mouth.point) < bay.width / 2
    )
    return next(same, bay)
