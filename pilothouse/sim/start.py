"""Checks that a boat fits where a course starts it."""

import shapely

from pilothouse.sim.course import Course
from pilothouse.sim.elements import Afloat, Dock, Element
from pilothouse.world.vessel import Hull
from pilothouse.world.yamlfile import Document


def check_start(course: Course, hull: Hull, source: Document) -> None:
    outline = shapely.Polygon([course.start.pose.to_world(*corner) for corner in hull.corners])
    boat = f"a {hull.length:g} m boat at the start"
    if not shapely.Polygon(course.fence).covers(outline):
        raise source.error(f"{boat} lies across the fence; move the start further in", "start")
    for index, element in enumerate(course.objects):
        if _touches(outline, element):
            cause = f"{boat} touches '{element.id}'; move one of them"
            raise source.error(cause, "objects", index)


def _touches(hull: shapely.Polygon, element: Element) -> bool:
    if isinstance(element, Afloat) and not element.missing:
        return hull.distance(shapely.Point(element.point)) <= element.size
    return isinstance(element, Dock) and hull.intersects(element.polygon)
