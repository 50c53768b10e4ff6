"""Shoots balls through a hole in the face of a target that shows a given symbol."""

from pilothouse import MappedObject, NotReady, Point, Ready, Situation, Task, World
from pilothouse.competitions import TREES
from pilothouse.competitions.common.code import CODE, SymbolSettings, code_unless
from pilothouse.competitions.common.shooting import ShootingSettings
from pilothouse.fields import Positive
from pilothouse.skills import candidates

# The report's share of the default points.
_REPORT_SHARE = 0.25
_LEAST_RADIUS = 0.6


class DetectAndDeliverSettings(SymbolSettings, ShootingSettings):
    # To the middle of the boat. Left out, they suit the hull and the camera.
    look_distance: Positive | None = None
    shoot_distance: Positive | None = None


def target_seen(situation: Situation[DetectAndDeliverSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    length, taken = world.vehicle.length, situation.taken
    # A face is better evidence than any label.
    faced = (e for face in world.placards if face.is_read for e in _carriers(face.point, world))
    targets = [(each, 1.0) for each in faced if each.id not in taken and world.is_on_course(each)]
    targets += candidates(situation, "target")
    if not targets:
        return NotReady("no target seen")
    (target, worth), code = targets[0], code_unless(settings.color, world)
    balls = min(settings.balls, world.gear.balls or 0)
    look_distance = settings.look_distance or min(1.2 * length + 3.5, world.look_distance + 1)
    entry = target.point.moved(target.point.bearing_to(world.motion.point), look_distance + length)
    return Ready(
        points=situation.points * worth * code.worth * (1.0 if balls else _REPORT_SHARE),
        duration=25 + 4 * balls + 3 * look_distance / world.vehicle.cruise_speed,
        entry=world.area.nearest_inside(entry, length),
        bindings={
            "target": target,
            "color": settings.color or code.color(1),
            "code_worth": code.worth,
            "balls": balls,
            "look_distance": look_distance,
            "shoot_distance": settings.shoot_distance or 0.65 * length + 1.9,
            "points": situation.points,
        },
        objects=(target.id,),
        reason=f"a target at {target.point}",
    )


def _carriers(place: Point, world: World) -> list[MappedObject]:
    near = (e for e in world.objects.values() if e.radius > _LEAST_RADIUS and not e.moving)
    return [each for each in near if each.point.distance_to(place) < each.radius]


detect_and_deliver = Task(
    name="detect_and_deliver",
    tree=TREES / "robotx_2018/detect_and_deliver.xml",
    ready_check=target_seen,
    points=400.0,
    settings=DetectAndDeliverSettings,
    binds={"target": MappedObject}
    | dict.fromkeys(("code_worth", "look_distance", "shoot_distance", "points"), float),
    wants=(CODE,),
    services=("symbol",),
    search_services=("symbol",),
    timeout=500.0,
)
