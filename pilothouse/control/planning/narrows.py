"""The straight run through a gate that is little wider than the boat.

A boat cannot turn in such a gate, and in a crosswind it fits only with enough speed to crab little.
So it lines up well before the gate. If it is close and not lined up, it goes back and starts again.
"""

import math
from typing import NamedTuple

import numpy as np

from pilothouse.control.clearance import hull_discs, hull_gap, hull_gaps
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import fixed_obstacles
from pilothouse.control.planning.search import AHEAD
from pilothouse.world.beliefs import Motion, World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point, Pose, wrap

# The gate's two buoys are well mapped and close by, so the hull may pass nearer than usual.
_MARGIN_SHARE = 0.3
# In hull lengths.
_CALM_RUN_UP, _WINDY_RUN_UP, _RUN_OUT = 2.0, 3.5, 0.8
_MOST_SLANT, _MOST_ASKEW = math.radians(20), math.radians(45)
# The share of the room that it may expect to miss by, and the error that it steers out in a metre.
_MOST_MISS, _STEERING = 0.8, 0.1


class StraightRun(NamedTuple):
    # Rows of north, east, heading and gear.
    path: Floats
    # The line to cross on the way to it, unless the boat is lined up already.
    lead: Line | None


def straight_run(
    line: Line, motion: Motion, drift: Point, limits: Limits, capsules: Floats, from_here: bool
) -> StraightRun | None:
    """None if the line has room to spare, or too little even for this."""
    if line.width > limits.beam + 1.5 * limits.margin:
        return None
    discs = hull_discs(limits.length, limits.beam)

    def gap_along(start: Point, end: Point) -> float:
        return float(hull_gaps(capsules, discs, _path(start, end, limits.length / 8)).min())

    def gap_through(pose: Pose) -> float:
        return gap_along(pose.to_world(-limits.length), pose.to_world(_RUN_OUT * limits.length))

    centre, least = line.centre, _MARGIN_SHARE * limits.least_margin
    if gap_through(centre) > limits.margin / 2:
        return None
    asides = np.linspace(-line.width / 4, line.width / 4, 21).tolist()
    gate = max((centre.to_world(0, by).facing(centre.heading) for by in asides), key=gap_through)
    if (room := gap_through(gate)) < least:
        return None
    across = 0.0 if limits.can_sway else abs(Pose(0.0, 0.0, gate.heading).to_body(drift)[1])
    windy = min(1.0, across / (0.3 * limits.cruise_speed))
    run_up = limits.length * (_CALM_RUN_UP + windy * (_WINDY_RUN_UP - _CALM_RUN_UP))
    step, here = 0.4 * limits.length, motion.point
    if from_here and here.distance_to(gate.point) < run_up + 2 * limits.length:
        course = here.bearing_to(gate.point)
        if here.distance_to(gate.point) < limits.length / 2:
            course = gate.heading
        end = gate.point.moved(course, _RUN_OUT * limits.length)
        # The distance in which to reach a speed that the crosswind allows.
        needed = ((windy * limits.cruise_speed) ** 2 - motion.surge**2) / limits.acceleration
        if (
            abs(wrap(course - gate.heading)) < _MOST_SLANT
            and here.distance_to(gate.point) > needed
            and gap_along(here, end) >= least
            and not _would_miss(Line(here, end), motion, limits, room)
        ):
            return StraightRun(_path(here, end, step), None)
    end = gate.to_world(_RUN_OUT * limits.length)
    for run in (run_up, 0.7 * run_up, limits.length):
        mark = gate.to_world(-run - limits.length).facing(gate.heading)
        if gap_along(mark.point, end) >= 0.8 * room:
            lead = Line(mark.to_world(0, -limits.beam / 2), mark.to_world(0, limits.beam / 2))
            return StraightRun(_path(gate.to_world(-run), end, step), lead)
    return None


def must_go_round(straight: Line, world: World, limits: Limits) -> bool:
    """Decided over the last stretch in which the boat can still stop short of the gate."""
    motion, gate = world.motion, _gate_of(straight, limits)
    stopping = motion.surge**2 / (3 * limits.braking) + motion.surge * limits.seconds_to_answer / 2
    spare = -gate.to_body(motion.point)[0] - stopping - limits.length / 2
    if not 0 < spare < limits.length:
        return False
    room = hull_gap(fixed_obstacles(world).capsules, hull_discs(limits.length, limits.beam), *gate)
    return _would_miss(straight, motion, limits, room)


def _gate_of(straight: Line, limits: Limits) -> Pose:
    start, end = straight
    heading = start.bearing_to(end)
    return end.moved(heading, -_RUN_OUT * limits.length).facing(heading)


def _would_miss(straight: Line, motion: Motion, limits: Limits, room: float) -> bool:
    """Judged by where its present track takes the boat before steering can bend that."""
    gate, seconds = _gate_of(straight, limits), limits.seconds_to_answer
    soon = motion.pose.to_world(motion.surge * seconds, motion.sway * seconds)
    ahead, aside = gate.to_body(soon)
    mended = _STEERING * max(0.0, -ahead - limits.length)
    return (
        abs(aside) - mended > _MOST_MISS * max(room, limits.least_margin)
        or abs(wrap(motion.heading - gate.heading)) > _MOST_ASKEW
    )


def _path(start: Point, end: Point, step: float) -> Floats:
    count = max(2, round(start.distance_to(end) / step) + 1)
    heading = start.bearing_to(end)
    return np.linspace((*start, heading, AHEAD), (*end, heading, AHEAD), count)
