"""The task: find the buoy that burns, and spray it until it is cool."""

import math
from pathlib import Path

from pilothouse import UNKNOWN, NotReady, Point, Ready, Settings, Situation, Task
from pilothouse.fields import Positive
from water_cannon.heat import SURE_RANGE
from water_cannon.kinds import FIRE_BUOY


class FireSettings(Settings):
    # From the buoy to the boat's centre while it sprays.
    distance: Positive = 3.5


def fire_seen(situation: Situation[FireSettings]) -> Ready | NotReady:
    world = situation.world
    if "water_cannon" not in world.payloads:
        return NotReady("the boat carries no water cannon", findable=False)
    if burning := world.find_on_course(FIRE_BUOY.name, hot="yes"):
        return Ready(
            points=situation.points,
            duration=30.0,
            bindings={"fire": burning[0].point, "points": situation.points},
            objects=(burning[0].id,),
            reason=f"a fire at {burning[0].point}",
        )
    unread = [
        e.point for e in world.find_on_course(FIRE_BUOY.name) if e.attribute("hot").value == UNKNOWN
    ]
    places = (e.moved(side * math.tau / 3, SURE_RANGE / 2) for e in unread for side in range(3))
    return NotReady("no fire seen", look_from=tuple(places))


put_out_fire = Task(
    name="put_out_fire",
    tree=Path(__file__).with_name("put_out_fire.xml"),
    ready_check=fire_seen,
    settings=FireSettings,
    binds={"fire": Point, "points": float},
    services=("heat",),
    search_services=("heat",),
)
