"""Plans one passage: chooses the water to search, searches it, and times the result."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from pilothouse.control.clearance import hull_discs, hull_gap, hull_gaps
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import Obstacles, fixed_obstacles, why_forbidden
from pilothouse.control.planning import field
from pilothouse.control.planning.narrows import straight_run
from pilothouse.control.planning.retreat import retreat
from pilothouse.control.planning.search import AHEAD, ASTERN, HEADING, PIVOT, Rules, search
from pilothouse.control.planning.smoothing import smooth_legs
from pilothouse.control.planning.trajectory import PIVOT_SHARE, Leg, Trajectory, speed_on_arc
from pilothouse.control.planning.window import Window
from pilothouse.world.beliefs import Motion, World
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Line, Point, Pose

# How far round the direct line to look, in hull lengths; the wider ones only if need be.
_DETOURS = (4.0, 16.0, 64.0)
_PIVOT_STEP = math.radians(30)
_NO_DRIFT = Point(0.0, 0.0)


class NoPathError(Exception):
    """Its message says why."""


@dataclass(frozen=True)
class Request:
    world: World
    limits: Limits
    goal: Point
    speed: float
    tolerance: float
    stop: bool = True
    final_heading: float | None = None
    held_heading: float | None = None
    through: tuple[Line, ...] = ()
    avoid: tuple[Line, ...] = ()
    # The last path could not be kept to, so try for a roomier one first.
    wary: bool = False
    # It was not lined up with a narrow gate, so it must begin its run again.
    going_round: bool = False
    # The velocity at which the weather would carry the hull sideways, north and east.
    drift: Point = _NO_DRIFT
    # Sailed first, to where `world` has the boat.
    lead_in: tuple[Leg, ...] = ()


def plan(request: Request) -> Trajectory:
    request = _after_retreat(request)
    here, length = request.world.motion.point, request.limits.length
    avoid = [_clear_of(line, here, 0.7 * length) for line in request.avoid]
    attempts = [(avoid, detour) for detour in _DETOURS[:2] if avoid]
    attempts += [([], detour) for detour in _DETOURS]
    if request.wary:
        roomy = request.limits._replace(least_margin=2 * request.limits.least_margin)
        with suppress(NoPathError):
            obstacles = fixed_obstacles(request.world, avoid)
            return plan_in_window(replace(request, limits=roomy), obstacles, _DETOURS[1] * length)
    failure = NoPathError()
    for lines, detour in attempts:
        try:
            return plan_in_window(request, fixed_obstacles(request.world, lines), detour * length)
        except NoPathError as error:
            failure = error
    raise failure


def _clear_of(line: Line, here: Point, room: float) -> Line:
    """A line that the hull is already on is moved back, so that the boat stays on its own side."""
    nearest = line.nearest_to(here)
    if (short := room - here.distance_to(nearest)) <= 0:
        return line
    return Line(*(end.moved(here.bearing_to(nearest), short) for end in line))


def _after_retreat(request: Request) -> Request:
    world = request.world
    if request.held_heading is None and (
        leg := retreat(world.motion, request.limits, fixed_obstacles(world).capsules)
    ):
        clear = replace(world, motion=Motion(*leg.poses[-1].tolist()))
        return replace(request, world=clear, lead_in=(leg,))
    return request


def plan_in_window(request: Request, obstacles: Obstacles, padding: float) -> Trajectory:
    limits = request.limits
    discs = hull_discs(limits.length, limits.beam)

    def gaps_at(poses: Floats) -> Floats:
        if request.held_heading is not None:
            poses = np.column_stack([poses[:, :2], np.full(len(poses), request.held_heading)])
        return hull_gaps(obstacles.capsules, discs, poses)

    path, speed, straights = _route(request, obstacles, discs, padding)
    path[:, HEADING] = np.unwrap(path[:, HEADING])
    legs = smooth_legs(path, gaps_at, request.through, limits, speed, straights)
    return Trajectory(
        [*request.lead_in, *legs],
        limits,
        request.speed,
        speed,
        request.stop,
        request.drift,
        straights,
    )


def _route(
    request: Request, obstacles: Obstacles, discs: Floats, padding: float
) -> tuple[Floats, float, list[Line]]:
    """The path, the speed at its start, and its straight runs through narrow gates."""
    world, limits, lines = request.world, request.limits, request.through
    for at, line in enumerate(lines if request.held_heading is None else ()):
        from_here = not (at or request.going_round)
        run = straight_run(line, world.motion, request.drift, limits, obstacles.capsules, from_here)
        if run is None:
            continue
        first, last = (Pose(*run.path[end, :3].tolist()) for end in (0, -1))
        path, speed = run.path, max(0.0, world.motion.surge)
        if run.lead:
            before = replace(
                request,
                goal=first.point,
                tolerance=0.0,
                final_heading=None,
                through=(*lines[:at], run.lead),
            )
            way_in, speed = _search_for(before, obstacles, discs, padding)
            path = np.vstack([way_in, path[1:]])
        beyond = replace(world, motion=Motion(*last, surge=limits.cruise_speed / 2))
        after = replace(request, world=beyond, through=lines[at + 1 :], going_round=False)
        way_out, _, straights = _route(after, obstacles, discs, padding)
        return np.vstack([path, way_out[1:]]), speed, [Line(first.point, last.point), *straights]
    return (*_search_for(request, obstacles, discs, padding), [])


def _search_for(
    request: Request, obstacles: Obstacles, discs: Floats, padding: float
) -> tuple[Floats, float]:
    limits, motion = request.limits, request.world.motion
    goal = _free_goal(request, obstacles, discs)
    ends = [end for line in request.through for end in line]
    window = Window(motion.point, goal, ends, request.world.area.fence, padding, limits.beam / 3)
    capsules = window.local_capsules(obstacles.capsules, limits.length + limits.margin)
    start = window.local_pose(_start_pose(request))
    end = window.local_pose(goal.facing(_or_nan(request.final_heading)))
    lines = np.array(
        [(*window.local_pose(line.centre), line.width / 2) for line in request.through]
    ).reshape(-1, 4)
    rules = _rules(request, window, hull_gap(obstacles.capsules, discs, *motion.pose))
    moves = _moves(request, rules.step)
    needed = limits.beam + 2 * limits.least_margin
    cause = f"every way to {goal} is closed, or narrower than {needed:.1f} m"
    # The grid gives a doubtful gap the benefit at first. If that leads the search astray, the
    # second grid has only the gaps that are surely wide enough.
    for doubt in (0.0, 1.5 * window.cell):
        strict = rules._replace(least_margin=rules.least_margin + doubt)
        costs = _cost_grids(window, capsules, lines, start, end, discs, strict)
        if _is_cut_off(costs[0], window.cell, start):
            break
        # If it cannot be done at this speed, the boat must stop first.
        for speed in dict.fromkeys((max(0.0, motion.surge), 0.0)):
            under_way = np.array([*start, min(speed, limits.cruise_speed)])
            path = search(under_way, np.array(end), moves, lines, costs, capsules, discs, rules)
            if len(path):
                return _ending_at(goal, window.to_world(path)), speed
        cause = f"there is no room to turn on the way to {goal}"
    raise NoPathError(cause)


def _is_cut_off(costs: Floats, cell: float, start: Pose) -> bool:
    nearby = (
        (start.north + x * cell, start.east + y * cell) for x in (-2, 0, 2) for y in (-2, 0, 2)
    )
    return min(field.cost_at(costs, cell, *place) for place in nearby) >= field.CLOSED


def _or_nan(heading: float | None) -> float:
    return math.nan if heading is None else heading


def _start_pose(request: Request) -> Pose:
    motion = request.world.motion
    if request.held_heading is not None:
        return motion.point.facing(motion.point.bearing_to(request.goal))
    # A boat that is crabbing carries on along its track, not along its keel.
    drift = (
        math.atan2(motion.sway, motion.surge)
        if motion.surge > request.limits.cruise_speed / 3
        else 0
    )
    return motion.point.facing(motion.heading + drift)


def _free_goal(request: Request, obstacles: Obstacles, discs: Floats) -> Point:
    """The goal, or the place within tolerance of it that has the most nearly enough room."""
    limits = request.limits
    heading = request.final_heading if request.held_heading is None else request.held_heading
    headings = [0.0, math.pi / 2] if heading is None else [heading]
    best, least_price = None, math.inf
    for share in (0.0, 0.25, 0.5, 0.75, 1.0):
        for spoke in range(12 if share else 1):
            place = request.goal.moved(math.tau * spoke / 12, share * request.tolerance)
            gap = min(hull_gap(obstacles.capsules, discs, *place, each) for each in headings)
            price = share + 3 * max(0.0, 1 - gap / (limits.margin / 2))
            usable = gap >= 1.05 * limits.least_margin and price < least_price
            if usable and not why_forbidden(request.world, place):
                best, least_price = place, price
        if least_price <= share + 0.25:
            break
    if best is None:
        cause = why_forbidden(request.world, request.goal)
        cause = cause or f"too close to {obstacles.nearest_name(request.goal)}"
        raise NoPathError(f"{request.goal} is {cause}")
    return best


def _rules(request: Request, window: Window, start_gap: float) -> Rules:
    limits = request.limits
    return Rules(
        step=max(0.4 * limits.length, 1.5 * window.cell),
        cell=window.cell,
        margin=limits.margin,
        least_margin=limits.least_margin,
        start_margin=limits.margin_from(start_gap),
        start_reach=1.5 * limits.length,
        braking=limits.braking,
        seconds_to_answer=limits.seconds_to_answer,
        stop_cost=limits.cruise_speed**2 / limits.braking,
        held_heading=_or_nan(request.held_heading) - window.frame.heading,
    )


def _cost_grids(
    window: Window,
    capsules: Floats,
    lines: Floats,
    start: Pose,
    end: Pose,
    discs: Floats,
    rules: Rules,
) -> Floats:
    cell = window.cell
    gaps = field.gap_grid(capsules, window.rows, window.columns, cell, discs[0] + rules.margin)
    escape = np.array([start.north, start.east, rules.start_reach])
    prices = field.price_grid(gaps, cell, discs[0], (rules.margin, rules.least_margin), escape)
    costs = np.full(gaps.shape, field.CLOSED)
    row, column = int(end.north / cell), int(end.east / cell)
    for i, j in ((row, column), (row + 1, column), (row, column + 1), (row + 1, column + 1)):
        costs[i, j] = math.dist((i * cell, j * cell), end.point)
    field.spread(costs, prices, cell)
    grids = [costs]
    for line in lines[::-1]:
        grids.insert(0, field.cost_before_line(grids[0], prices, cell, line))
    return np.array(grids)


def _moves(request: Request, step: float) -> Floats:
    """Each costs the distance that the boat could cruise in its time, and a little to turn."""
    limits = request.limits
    cruise, tightest = limits.cruise_speed, min(0.8, step / limits.turning_radius)
    turns = tightest * np.array([0, 0.25, -0.25, 0.55, -0.55, 1, -1])
    speeds = np.minimum(cruise, speed_on_arc(limits, turns / step))
    moves = [
        (AHEAD, turn, speed, step * (1 + 0.6 * (cruise / speed - 1) + 0.3 * abs(turn)))
        for turn, speed in zip(turns, speeds, strict=True)
    ]
    # A drive that kicks cannot keep to a pivot or to a path astern.
    reluctance = 5.0 if limits.kick else 1.0
    pivot_cost = reluctance * cruise * _PIVOT_STEP / (PIVOT_SHARE * limits.yaw_rate)
    moves += [(PIVOT, turn, 0.0, pivot_cost) for turn in (_PIVOT_STEP, -_PIVOT_STEP)]
    if request.held_heading is None:
        astern_cost = reluctance * 1.5 * step * cruise / limits.reverse_speed
        moves += [(ASTERN, turn * tightest, 0.0, astern_cost) for turn in (0, 0.25, -0.25, 1, -1)]
    return np.array(moves, dtype=np.float64)


def _ending_at(goal: Point, path: Floats) -> Floats:
    if len(path) == 1 or path[-1, 3] == PIVOT:
        ahead = Pose(*path[-1, :3]).to_body(goal)[0]
        path = np.vstack([path, [*path[-1, :3], AHEAD if ahead >= 0 else ASTERN]])
    path[-1, :2] = goal
    return path
