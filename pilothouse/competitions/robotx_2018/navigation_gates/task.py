"""Two gates, a start and an end, red to port."""

from pilothouse import NotReady, Ready, Situation, Task
from pilothouse.competitions import TREES
from pilothouse.fields import Fraction, NonNegative
from pilothouse.skills import Gate, GateRules, find_opening, gates_behind


class NavigationGatesSettings(GateRules):
    points_per_gate: NonNegative = 50.0
    no_color_worth: Fraction = 0.7
    # Whether gates whose direction no colour has confirmed are run the other way too.
    both_ways: bool = True


def start_gate_seen(situation: Situation[NavigationGatesSettings]) -> Ready | NotReady:
    world, settings = situation.world, situation.settings
    opening = find_opening(situation, most_gates=2)
    if isinstance(opening, NotReady):
        return opening
    gate, points, speed = opening.gate, 2 * settings.points_per_gate, world.vehicle.cruise_speed
    first = (*gates_behind(situation.notes), gate)[0]
    # The start gate alone is worth half, so a late start is better than none.
    spare = situation.time_left - 1.5 * world.motion.point.distance_to(gate.point) / speed
    return Ready(
        points=points * (1.0 if gate.has_sides(world, settings) else settings.no_color_worth),
        duration=max(5.0, min(spare, (10 + 0.6 * settings.longest_leg(gate)) / speed)),
        entry=opening.entry,
        bindings={"start_gate": first, "rules": settings, "may_search": not situation.last_resort},
        reason=f"a gate {gate.line.width:.0f} m wide at {gate.point}",
        keep_clear=opening.keep_clear,
    )


navigation_gates = Task(
    name="navigation_gates",
    tree=TREES / "robotx_2018/navigation_gates.xml",
    ready_check=start_gate_seen,
    points=100.0,
    settings=NavigationGatesSettings,
    binds={"start_gate": Gate, "rules": GateRules, "may_search": bool},
    services=("color",),
    search_services=("color",),
    timeout=600.0,
)
