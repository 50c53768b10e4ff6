"""The turning-circle, zig-zag and stopping trials, which collect a log for `pilothouse fit`."""

import math
from functools import partial
from typing import Annotated

from pydantic import Field

from pilothouse.executive.task import NotReady, Ready, Situation, Task
from pilothouse.skills.tasks import TREES
from pilothouse.skills.trials.open_water import nearest_open_water
from pilothouse.world.schema import Settings


class TrialSettings(Settings):
    # The share of full effort in the hardest runs.
    effort: Annotated[float, Field(ge=0.1, le=1)] = 0.9
    # The radius of the open water that each run starts in the middle of, in hull lengths.
    room: Annotated[float, Field(ge=3, le=200)] = 15.0


class TurningCircleSettings(TrialSettings):
    turn_deg: Annotated[float, Field(ge=90, le=1080)] = 360.0


class ZigZagSettings(TrialSettings):
    swing_deg: Annotated[float, Field(ge=5, le=90)] = 20.0


def open_water_known(situation: Situation[TrialSettings], beats: float) -> Ready | NotReady:
    world = situation.world
    length = world.vehicle.length
    radius = situation.settings.room * length
    centre = nearest_open_water(world, radius)
    if centre is None:
        return NotReady(f"no water is clear for {radius:.0f} m all round; try a smaller 'room'")
    # Froude scaling: hulls of one shape take times that go as the root of their length.
    beat = math.sqrt(length)
    return Ready(
        points=situation.points,
        duration=beats * beat,
        bindings={"radius": radius, "length": length, "beat": beat},
        reason=f"open water at {centre}",
    )


def _trial(name: str, settings: type[TrialSettings], beats: float) -> Task:
    return Task(
        name=name,
        tree=TREES / f"{name}.xml",
        ready_check=partial(open_water_known, beats=beats),
        settings=settings,
        binds={"radius": float, "length": float, "beat": float},
        timeout=1200.0,
    )


turning_circle = _trial("turning_circle", TurningCircleSettings, beats=120)
zig_zag = _trial("zig_zag", ZigZagSettings, beats=70)
stopping_trial = _trial("stopping_trial", TrialSettings, beats=100)
