"""What a contact does to the boat: a dock stops it, and a moored thing pushes it away."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import shapely

from pilothouse.sim.elements import Dock
from pilothouse.sim.scene import Scene
from pilothouse.world.beliefs import Motion
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.vessel import Boat

# A mooring gives, so a buoy takes only this share of the closing speed in a step.
_GIVE = 0.15
# Metres a second at which the hull is eased off a buoy, for each metre of overlap.
_SPRING = 1.0
_STEP_OUT, _MOST_STEPS_OUT = 0.005, 200


class _Touch(NamedTuple):
    place: Point
    # The direction in which the hull is pushed.
    bearing: float
    share: float = 1.0
    parting_speed: float = 0.0


class Contacts:
    def __init__(self, boat: Boat, scene: Scene) -> None:
        self._hull, self._scene = boat.hull, scene
        self._mass, _, self._inertia = boat.dynamics.inertia
        self._reach = math.hypot(boat.hull.length, boat.hull.beam) / 2
        self._docks = shapely.union_all([each.polygon for each in scene.of(Dock)])
        shapely.prepare(self._docks)
        self._clear = (Point(0.0, 0.0), 0.0)

    def after(self, before: Pose, motion: Motion) -> Motion:
        """The same motion, if the hull touches nothing."""
        for touch in self._buoys(motion.pose):
            motion = self._bounced(motion, touch)
        if wall := self._wall(before, motion.pose):
            for _ in range(_MOST_STEPS_OUT):
                north, east = motion.point.moved(wall.bearing, _STEP_OUT)
                motion = motion._replace(north=north, east=east)
                if not self._docks.intersects(self._outline(motion.pose)):
                    return self._bounced(motion, wall)
            return Motion(*before)  # It is wedged.
        return motion

    def _buoys(self, pose: Pose) -> Iterator[_Touch]:
        long, wide = self._hull.length / 2, self._hull.beam / 2
        for element, place in self._scene.near(pose.point, self._reach):
            forward, right = pose.to_body(place)
            on_hull = pose.to_world(min(long, max(-long, forward)), min(wide, max(-wide, right)))
            if (gap := place.distance_to(on_hull)) < element.size:
                away = place.bearing_to(on_hull if gap > 1e-6 else pose.point)
                yield _Touch(on_hull, away, _GIVE, _SPRING * (element.size - gap))

    def _wall(self, before: Pose, pose: Pose) -> _Touch | None:
        checked_at, slack = self._clear
        if self._docks.is_empty or checked_at.distance_to(pose.point) < slack:
            return None
        self._clear = (pose.point, self._docks.distance(shapely.Point(pose.point)) - self._reach)
        if self._clear[1] > 0 or not self._docks.intersects(self._outline(pose)):
            return None
        line = shapely.shortest_line(self._docks, self._outline(before))
        on_dock, on_hull = (Point(*each) for each in line.coords)
        return _Touch(on_dock, on_dock.bearing_to(on_hull if line.length else before.point))

    def _outline(self, pose: Pose) -> shapely.Polygon:
        return shapely.Polygon([pose.to_world(*corner) for corner in self._hull.corners])

    def _bounced(self, motion: Motion, touch: _Touch) -> Motion:
        forward, right = motion.pose.to_body(touch.place)
        x, y = Point(0.0, 0.0).moved(touch.bearing - motion.heading, 1.0)
        lever = forward * y - right * x
        closing = touch.parting_speed - motion.surge * x - motion.sway * y - motion.yaw_rate * lever
        impulse = touch.share * max(0.0, closing) / (1 / self._mass + lever**2 / self._inertia)
        return motion._replace(
            surge=motion.surge + impulse * x / self._mass,
            sway=motion.sway + impulse * y / self._mass,
            yaw_rate=motion.yaw_rate + impulse * lever / self._inertia,
        )
