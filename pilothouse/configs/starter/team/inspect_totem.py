"""A task: its settings, its ready check, and the tree beside this file."""

from pathlib import Path

from pilothouse import MappedObject, NotReady, Point, Ready, Settings, Situation, Task
from pilothouse.skills import candidates


class InspectSettings(Settings):
    """A mission file may change these. Each is also a key in the tree."""

    distance: float = 8.0
    # Roughly where the judges say that it is. Other totems may be lying about.
    near: Point | None = None


def totem_seen(situation: Situation[InspectSettings]) -> Ready | NotReady:
    near = situation.settings.near
    # Labels can be wrong, so this offers whatever may be a totem, with what it is worth.
    for totem, worth in candidates(situation, "totem"):
        if near is None or totem.point.distance_to(near) < 12:
            return offer(totem, worth * situation.points)
    return NotReady("no totem seen", look_from=(near,) if near else ())


def offer(totem: MappedObject, points: float) -> Ready:
    return Ready(
        points=points,
        duration=60.0,
        bindings={"totem": totem},
        objects=(totem.id,),
        reason=f"a totem at {totem.point}",
    )


inspect_totem = Task(
    name="inspect_totem",
    tree=Path(__file__).with_suffix(".xml"),
    ready_check=totem_seen,
    points=100.0,
    settings=InspectSettings,
    binds={"totem": MappedObject},
    provides=("totem_color",),
    services=("color",),
)
