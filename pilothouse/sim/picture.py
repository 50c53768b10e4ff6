"""Draws a course, and a boat's true track across it."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from pilothouse.sim.course import Course
from pilothouse.sim.elements import Dock, Mover, Placard
from pilothouse.sim.referee.entrance_gates import EntranceGatesSpec
from pilothouse.sim.referee.gates import GatesSpec
from pilothouse.sim.referee.obstacle_field import ObstacleFieldSpec
from pilothouse.sim.referee.pinger_search import PingerSearchSpec
from pilothouse.sim.referee.pose_tasks import StationKeepingSpec, WayfindingSpec
from pilothouse.sim.referee.underwater_survey import UnderwaterSurveySpec
from pilothouse.world.geometry import Line, Point, Pose
from pilothouse.world.messages import KINDS
from pilothouse.world.vessel import Hull

_SHAPES = {
    "marker": "^",
    "ball": "o",
    "totem": "s",
    "light_tower": "*",
    "post": "P",
    "vessel": "D",
    "target": "h",
    "animal": "X",
    "pinger": "v",
    "ring": "8",
    "seabed_shape": "p",
    "segment": ".",
}
_WATER, _INK = "#e3eff7", "#33475b"
_OUTLINES_DRAWN = 24


def draw_course(
    path: Path,
    course: Course,
    title: str,
    hull: Hull,
    track: Sequence[tuple[float, Pose]] = (),
    contacts: Sequence[Point] = (),
) -> None:
    figure = Figure(figsize=(9, 8), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel="east (m)", ylabel="north (m)", facecolor=_WATER)
    axes.set_title(title, parse_math=False)
    axes.set_aspect("equal", adjustable="datalim")
    _draw_objects(axes, course)
    _draw_sites(axes, course)
    _draw_goals(axes, course)
    poses = [pose for _, pose in track] or [course.start.pose]
    for pose in [*poses[:: max(50, len(poses) // _OUTLINES_DRAWN)], poses[-1]]:
        bow = pose.to_world(0.7 * hull.length)
        corners = [pose.to_world(*corner) for corner in hull.corners]
        norths, easts = zip(corners[0], bow, *corners[1:], strict=True)
        axes.fill(easts, norths, facecolor="none", edgecolor=_INK, linewidth=0.6)
    if len(track) > 1:
        _draw_track(figure, axes, track)
    axes.annotate(
        "start", course.start.pose[1::-1], (8, -12), textcoords="offset points", color=_INK
    )
    for place in contacts:
        axes.plot(place.east, place.north, "x", color="magenta", markersize=14, markeredgewidth=3)
    _draw_fence(axes, course)
    wind, current = course.wind, course.current
    weather = f"wind {wind.speed:g} m/s from {wind.from_deg:.0f}°"
    if current.speed:
        weather += f", current {current.speed:g} m/s toward {current.toward_deg:.0f}°"
    axes.set_xlabel(f"east (m)\n{weather}")
    figure.savefig(path, dpi=110)


def _draw_objects(axes: Axes, course: Course) -> None:
    for kind, shape in _SHAPES.items():
        elements = [
            each for each in course.objects if each.kind == kind and not getattr(each, "missing", 0)
        ]
        if elements:
            colors = [
                getattr(each, "color", "").replace("unknown", "") or "grey" for each in elements
            ]
            easts, norths = [each.east for each in elements], [each.north for each in elements]
            size = 36 if kind in KINDS else 16
            axes.scatter(
                easts, norths, size, colors, marker=shape, edgecolors=_INK, linewidths=0.6, zorder=3
            )
    for element in course.objects:
        if isinstance(element, Dock):
            axes.fill(*element.polygon.exterior.xy[::-1], facecolor="tan", edgecolor=_INK)
        elif isinstance(element, Placard):
            _draw_line(
                axes, [element.pose.to_world(0, side) for side in (-1, 1)], "-", element.color, 3
            )
        elif isinstance(element, Mover) and element.path:
            _draw_line(axes, [element.point, *element.path, element.point], ":")


def _draw_line(
    axes: Axes,
    points: Sequence[tuple[float, float]],
    style: str,
    color: str = _INK,
    width: float = 0.8,
) -> None:
    norths, easts = zip(*points, strict=True)
    axes.plot(easts, norths, style, color=color, linewidth=width, solid_capstyle="butt")


def _draw_sites(axes: Axes, course: Course) -> None:
    for spec in course.tasks:
        if isinstance(spec, PingerSearchSpec | UnderwaterSurveySpec):
            _draw_line(axes, [*spec.area, spec.area[0]], "-.")
        elif isinstance(spec, ObstacleFieldSpec | EntranceGatesSpec):
            ids = (
                [*spec.corners, spec.corners[0]]
                if isinstance(spec, ObstacleFieldSpec)
                else spec.buoys
            )
            _draw_line(axes, [course.layout.elements[each].point for each in ids], ":")
        if len(course.tasks) > 1 and (places := spec.places(course.layout).values()):
            north, east = np.mean(list(places), axis=0)
            axes.annotate(
                spec.task,
                (east, north),
                (0, 14),
                textcoords="offset points",
                ha="center",
                fontsize=8,
                color=_INK,
                zorder=5,
                bbox={"facecolor": "white", "alpha": 0.6, "linewidth": 0, "pad": 1},
            )


def _draw_goals(axes: Axes, course: Course) -> None:
    elements = course.elements
    for spec in course.tasks:
        poses = []
        if isinstance(spec, GatesSpec):
            for port, starboard in spec.gates:
                line = Line(elements[port].point, elements[starboard].point)
                _draw_line(axes, line, ":")
                poses.append(line.centre)
        elif isinstance(spec, WayfindingSpec):
            poses = [place.pose for place in spec.waypoints]
        elif isinstance(spec, StationKeepingSpec):
            poses = [spec.goal.pose]
        for number, pose in enumerate(poses, start=1):
            way = (math.sin(pose.heading), math.cos(pose.heading))
            axes.quiver(pose.east, pose.north, *way, color=_INK, scale=40, width=0.003, zorder=4)
            axes.annotate(str(number), pose[1::-1], (7, 7), textcoords="offset points", color=_INK)


def _draw_track(figure: Figure, axes: Axes, track: Sequence[tuple[float, Pose]]) -> None:
    rows = np.array(
        [(time, pose.east, pose.north) for time, pose in track[:: 1 + len(track) // 5000]]
    )
    segments = np.stack([rows[:-1, 1:], rows[1:, 1:]], axis=1)
    lines = LineCollection(list(segments), array=rows[:-1, 0], cmap="plasma", linewidth=2)
    lines.set_norm(Normalize(rows[0, 0], rows[-1, 0]))
    axes.add_collection(lines)
    figure.colorbar(lines, ax=axes, label="seconds", shrink=0.6)


def _draw_fence(axes: Axes, course: Course) -> None:
    """A fence far out from the action is left to run off the picture."""
    norths, easts = zip(*course.fence, course.fence[0], strict=True)
    action = max(axes.dataLim.width, axes.dataLim.height)
    near = max(np.ptp(norths), np.ptp(easts)) < 2.5 * action
    limits = axes.dataLim.frozen()
    axes.plot(easts, norths, "--", color="darkorange", linewidth=1.5)
    if not near:
        axes.dataLim.set(limits)
    axes.margins(0.06)
