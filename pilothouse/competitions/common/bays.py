"""What the docking tasks share."""

from pilothouse import NotReady, World


def no_bay(world: World) -> NotReady:
    """A dock that is only partly in view may show its bays from closer."""
    reach, here = world.coverage.reach, world.motion.point
    unseen = (
        corner
        for structure in world.structures
        for corner in structure.outline
        if not world.coverage.has_seen(corner) and world.area.inside_fence(corner)
    )
    corner = max(unseen, key=here.distance_to, default=None)
    closer = (corner.moved(corner.bearing_to(here), 0.6 * reach),) if corner else ()
    return NotReady(
        "a dock is seen, but no bay that fits" if world.structures else "no bay seen", closer
    )


def look_in_from(world: World) -> float:
    """Metres from a bay's mouth at which the boat has room to turn, and can read the far end."""
    length, depth = world.vehicle.length, max((each.length for each in world.bays), default=0.0)
    return max(0.75 * length, min(2 * length, world.sight.signs - depth))
