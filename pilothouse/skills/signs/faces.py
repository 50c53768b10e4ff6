"""Which placards are on a target."""

from pilothouse.world.beliefs import MappedObject, World
from pilothouse.world.findings import Placard


def faces_of(target: MappedObject, world: World) -> list[Placard]:
    """Nearest first."""
    target = world.objects.get(target.id, target)
    faces = (
        each for each in world.placards if each.point.distance_to(target.point) < target.radius + 1
    )
    return sorted(faces, key=lambda face: face.point.distance_to(world.motion.point))
