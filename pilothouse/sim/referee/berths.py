"""What the docking tasks share: bays, and staying in one for a time before leaving it."""

from typing import Annotated, Any

from pydantic import Field

from pilothouse.sim.elements import Placard
from pilothouse.sim.referee.rule import Layout, Moment
from pilothouse.world.geometry import Point
from pilothouse.world.schema import Name, Place, Positive
from pilothouse.world.yamlfile import KeyPath


class Berth(Place):
    """Where in a bay the boat's centre must be: a rectangle round this pose, which faces in."""

    placard: Name
    width: Positive = 1.5
    length: Positive = 4.0


Berths = Annotated[tuple[Berth, ...], Field(min_length=1, max_length=50)]


def placards_of(berths: Berths, layout: Layout) -> list[Placard]:
    return [
        layout.get(Placard, berth.placard, "bays", index, "placard")
        for index, berth in enumerate(berths)
    ]


def places_of(berths: Berths) -> dict[KeyPath, Point]:
    return {("bays", index): berth.pose.point for index, berth in enumerate(berths)}


def watch_berths(
    tally: dict[str, Any], berths: Berths, seconds: float, moment: Moment
) -> str | None:
    """Sets `held` to the first bay that is held for long enough, and `docked` when it is left."""
    if "docked" in tally:
        return None
    if "held" in tally:
        berth = berths[tally["held"]]
        if berth.pose.to_body(moment.pose.point)[0] < -berth.length:
            tally["docked"] = berth.placard
            return f"left bay {tally['held'] + 1}"
        return None
    for index, berth in enumerate(berths):
        ahead, aside = berth.pose.to_body(moment.pose.point)
        if abs(ahead) <= berth.length / 2 and abs(aside) <= berth.width / 2:
            if moment.time - tally.setdefault("since", moment.time) < seconds:
                return None
            tally["held"] = index
            return f"held bay {index + 1} for {seconds:g} s"
    tally.pop("since", None)
    return None
