"""Crosses a field of obstacles, and circles its totems in order."""

import math

from pilothouse import UNKNOWN, NotReady, Point, Ready, Situation, Task
from pilothouse.competitions import TREES
from pilothouse.competitions.common.code import CODE, code_unless
from pilothouse.competitions.robotx_2018.obstacle_field.corners import (
    CornerRules,
    ObstacleField,
    find_field,
    unseen_middles,
)
from pilothouse.fields import Color, NonNegative, Positive
from pilothouse.skills import close_looks, needs_a_look, usual_radius

# In the units of `label_evidence`. Three totems in an L give 5, and their colours 5 more.
_WORTH_A_LOOK, _ENOUGH = 4.0, 10.0


class ObstacleFieldSettings(CornerRules):
    # Left out, it is the code.
    order: tuple[Color, ...] | None = None
    clockwise: tuple[Color, ...] = ("red",)
    crossing_points: NonNegative = 100.0
    points_per_totem: NonNegative = 100.0
    # Left out, it follows from the hull's length.
    circle_radius: Positive | None = None
    # A circle counts only while the boat keeps this near its totem.
    reach: Positive | None = None
    circle_seconds: Positive = 150.0
    look_seconds: Positive = 4.0


def corners_seen(situation: Situation[ObstacleFieldSettings]) -> Ready | NotReady:
    world, settings, notes = situation.world, situation.settings, situation.notes
    field, evidence = find_field(world, settings, situation.taken) or (None, 0.0)
    if field is None or evidence < _WORTH_A_LOOK:
        return NotReady(
            "no three corner buoys seen in an L", unseen_middles(world, settings, situation.taken)
        )
    if not situation.last_resort and (evidence < _ENOUGH or len(field.ids) < 4):
        # Any three buoys may chance to make an L, so it takes a fourth, or a look at the rest.
        buoys = (world.objects[each] for each in field.ids if evidence < _ENOUGH)
        unread = (e for e in buoys if e.color != settings.corner_color and needs_a_look(world, e))
        doubts = tuple(each.point for each in unread)
        unseen = [] if world.coverage.has_seen(field.corners[3]) else [field.corners[3]]
        closer = close_looks(world, list(filter(world.area.inside_fence, unseen)))
        if closer or doubts or evidence < _ENOUGH:
            closer = closer or unseen_middles(world, settings, situation.taken)
            return NotReady("three buoys make an L, which may be a field", closer, look_at=doubts)
        if sum(each.kind == "totem" for each in field.contents(world)) < 2:
            closer = unseen_middles(world, settings, situation.taken)
            return NotReady("three buoys make an L, but no totems lie within it", closer)

    code, length = code_unless(settings.order, world), world.vehicle.length
    order = code.colors or ("red", "green", "blue") if settings.order is None else settings.order
    radius, speed = settings.circle_radius or usual_radius(world), world.vehicle.cruise_speed
    crossing = 0.0 if notes.get("crossed") else 10 + 0.8 * settings.side / speed
    way_in, entry = field.way_across(world.motion.point)[0], world.motion.point
    if all(side.centre.to_body(entry)[0] > 0 for side in field.sides):
        crossing *= 2
    else:
        entry = way_in.centre.to_world(-2 * length)
    # Each totem scores by itself, so offer as many as there is time for.
    a_totem = 5 + (0.5 * settings.side + 1.5 * math.tau * radius) / speed
    spare = situation.time_left - crossing - 1.3 * world.motion.point.distance_to(entry) / speed
    totems = max(0, int(min(len(order) - len(notes.get("circled", [])), spare / a_totem)))
    return Ready(
        points=bool(crossing) * settings.crossing_points
        + totems * settings.points_per_totem * code.worth,
        duration=crossing + totems * a_totem,
        entry=world.area.nearest_inside(entry, length) if crossing else None,
        bindings={
            "field": field,
            "order": list(order),
            "code_worth": code.worth,
            "time_for_totems": totems > 0,
            "circle_radius": radius,
        },
        objects=tuple(each for each in field.ids if world.objects[each].color != UNKNOWN),
        reason=f"{len(field.ids)} corners round {Point(*field.polygon.centroid.coords[0])}",
    )


obstacle_field = Task(
    name="obstacle_field",
    tree=TREES / "robotx_2018/obstacle_field.xml",
    ready_check=corners_seen,
    points=400.0,
    settings=ObstacleFieldSettings,
    binds={
        "field": ObstacleField,
        "code_worth": float,
        "time_for_totems": bool,
        "circle_radius": float,
    },
    wants=(CODE,),
    services=("color",),
    search_services=("color",),
    timeout=900.0,
)
