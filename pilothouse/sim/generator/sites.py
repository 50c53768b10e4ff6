"""Each task's site, laid out round its own origin with north as the way through."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from pilothouse.world.geometry import Point, Pose


@dataclass
class Site:
    """Sizes are for a 4.9 m boat; the course scales them to its own."""

    objects: list[tuple[str, str, str, Point]] = field(default_factory=list)
    # The water that the task needs, as points along the way through it.
    fairway: list[Point] = field(default_factory=list)
    # The limits that a handbook would give, as the task's settings, in metres.
    published_sizes: dict[str, float] = field(default_factory=dict)
    task: dict[str, Any] = field(default_factory=dict)

    def add_gate(self, name: str, centre: Pose, width: float, colors: tuple[str, str]) -> list[str]:
        ids = [f"{name}_port", f"{name}_starboard"]
        for each, color, side in zip(ids, colors, (-1, 1), strict=True):
            self.objects.append((each, "marker", color, centre.to_world(0, side * width / 2)))
        self.fairway += [centre.to_world(-10), centre.point, centre.to_world(10)]
        return ids


def navigation_gates(chance: random.Random) -> Site:
    site, start = Site(), Pose(0.0, 0.0, 0.0)
    skew = math.radians(chance.uniform(-30, 30))
    end = start.point.moved(skew, chance.uniform(40, 70))
    facing = skew / 2 + math.radians(chance.uniform(-25, 25))
    gates = [
        site.add_gate(name, centre, chance.uniform(8.5, 11.5), ("red", "green"))
        for name, centre in (("start", start), ("end", end.facing(facing)))
    ]
    site.published_sizes = {"max_width": 14.0}
    site.task = {"task": "navigation_gates", "gates": gates}
    return site


def follow_path(chance: random.Random) -> Site:
    site, centre = Site(), Pose(0.0, 0.0, 0.0)
    count, red_to_port = chance.randint(4, 7), chance.random() < 0.5
    gates = []
    for index in range(count):
        other = "white" if index == 0 else "black" if index == count - 1 else "green"
        colors = ("red", other) if red_to_port else (other, "red")
        skewed = centre.point.facing(centre.heading + math.radians(chance.uniform(-15, 15)))
        gates.append(site.add_gate(f"channel_{index}", skewed, chance.uniform(16.5, 22), colors))
        # Keeping within 100 degrees of the first leg stops the channel from crossing itself.
        heading = max(-1.75, min(1.75, centre.heading + math.radians(chance.uniform(-50, 50))))
        leg = centre.point.facing((centre.heading + heading) / 2)
        length = chance.uniform(28, 50)
        if index < count - 1:
            for ball in range(chance.randint(0, 2)):
                place = leg.to_world(length * chance.uniform(0.25, 0.75), chance.uniform(-9, 9))
                site.objects.append((f"channel_ball_{index}_{ball}", "ball", "black", place))
        centre = leg.to_world(length).facing(heading)
    site.published_sizes = {"min_width": 14.0, "max_width": 26.0}
    site.task = {"task": "follow_path", "gates": gates}
    return site


SITES: dict[str, Callable[[random.Random], Site]] = {
    "navigation_gates": navigation_gates,
    "follow_path": follow_path,
}
