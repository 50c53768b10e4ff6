"""Finds a channel's walls among buoys by trimming their Gabriel graph, as Georgia Tech did in 2011.

It works on one leg, from gate to gate, so that no wall can close off the inside of a bend.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

import networkx as nx
import shapely

from pilothouse.world.geometry import Line, Point

# Buoys mapped closer together than this are one buoy.
_SAME_PLACE = 0.1


def channel_walls(
    entrance: Line, end: Line, buoys: Iterable[Point] = (), clearance: float = 0.0
) -> tuple[Line, ...]:
    """The port and then the starboard walls between two gates, by way of the buoys along them.

    A side is straight where the graph does not close it, or only by coming within `clearance` of
    the way between the gates' centres. A side that would cross that way is left out.
    """
    way = shapely.LineString([entrance.centre.point, end.centre.point])
    straight = [[start, stop] for start, stop in zip(entrance, end, strict=True)]
    graph = _gabriel_graph([*entrance, *end, *_alongside(entrance, end, buoys)])
    # Whatever spans the channel goes, the gates' own lines included.
    graph.remove_edges_from(
        [edge for edge in graph.edges if way.distance(shapely.LineString(edge)) <= clearance + 1e-6]
    )
    port, starboard = (
        nx.shortest_path(graph, start, stop, "length")
        if nx.has_path(graph, start, stop)
        else [start, stop]
        for start, stop in straight
    )
    if not _encloses(port, starboard, way):
        port, starboard = straight
    walls = (Line(*pair) for side in (port, starboard) for pair in pairwise(side))
    return clear_of([wall for wall in walls if wall.width > _SAME_PLACE], way.coords)


def clear_of(walls: Iterable[Line], way: Iterable[Sequence[float]]) -> tuple[Line, ...]:
    """The walls that a boat would not meet on its way through these places."""
    path = shapely.LineString(list(way))
    return tuple(wall for wall in walls if path.distance(shapely.LineString(wall)) > 1e-6)


def _alongside(entrance: Line, end: Line, buoys: Iterable[Point]) -> list[Point]:
    """The distinct buoys between the gates, and within a gate's width of the water between."""
    corners = [*entrance, *end]
    water, reach = shapely.MultiPoint(corners).convex_hull, max(entrance.width, end.width)
    kept: list[Point] = []
    for buoy in sorted(buoys):
        if (
            entrance.centre.to_body(buoy)[0] > 0 > end.centre.to_body(buoy)[0]
            and water.distance(shapely.Point(buoy)) <= reach
            and all(buoy.distance_to(other) > _SAME_PLACE for other in (*corners, *kept))
        ):
            kept.append(buoy)
    return kept


def _gabriel_graph(points: Iterable[Point]) -> "nx.Graph[Point]":
    """Joins two points if no third lies inside the circle of which they are a diameter."""
    graph: nx.Graph[Point] = nx.Graph()
    graph.add_nodes_from(points)
    for one, other in combinations(graph, 2):
        length = one.distance_to(other)
        middle = Point((one.north + other.north) / 2, (one.east + other.east) / 2)
        if all(middle.distance_to(third) >= length / 2 - 1e-9 for third in graph):
            graph.add_edge(one, other, length=length)
    return graph


def _encloses(port: list[Point], starboard: list[Point], way: shapely.LineString) -> bool:
    if len({*port, *starboard}) < 3:
        return False
    polygon = shapely.Polygon([*port, *reversed(starboard)])
    return polygon.is_valid and polygon.contains(way.centroid)
