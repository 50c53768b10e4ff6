"""Projects mapped objects into a frame, to read a buoy's colour or a tower's panel."""

from collections.abc import Sequence

from pilothouse.perception.vision.boxes import Box, Found, window
from pilothouse.perception.vision.buoys import BuoyColors
from pilothouse.perception.vision.networks import Network
from pilothouse.perception.vision.panels import find_panels
from pilothouse.perception.vision.viewpoint import Viewpoint
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.messages import UNKNOWN

# Heights above the water, in radii.
_TALLNESS = {"ball": 1.6, "marker": 3.4, "totem": 5.2, "post": 10.0, UNKNOWN: 2.5}
_BULKY_TALLNESS = 2.0
_PAINTED = ("ball", "marker", "totem", UNKNOWN)
_LARGEST_BUOY = 1.0
_LEAST_PIXELS = 5
_MOST_HIDDEN, _LEAST_IN_FRAME = 0.2, 0.8
_MOST_CROPS = 12
# The map's error, which a crop must be loose enough to hold.
_SLACK_METRES = 0.06
# A tower's head lies between these heights, in radii of its float.
_HEAD = (0.7, 2.1)
_PANELS_WITHIN, _PANEL_PIXELS_A_RADIUS, _MOST_PANELS = 0.7, 60, 6


def read_colors(
    colors: BuoyColors, view: Viewpoint, objects: Sequence[MappedObject], settled: set[int]
) -> list[tuple[Found, MappedObject]]:
    """Nearest first. One that a nearer thing hides is left for another frame.

    Those that are `settled` are boxed with their mapped colour, and not read.
    """
    read: list[tuple[Found, MappedObject]] = []
    nearer, frame = list[Box](), Box.of(view.pixels)
    for each in sorted(objects, key=lambda each: view.point.distance_to(each.point)):
        fresh = sum(of.id not in settled for _, of in read)
        if view.point.distance_to(each.point) > view.camera.range or fresh == _MOST_CROPS:
            break
        high = each.radius * _TALLNESS.get(each.kind, _BULKY_TALLNESS)
        box = view.box_of(each.point, each.radius + _SLACK_METRES, 0.0, high)
        if box is None:
            continue
        wanted = each.kind in _PAINTED and each.radius < _LARGEST_BUOY
        shown = box.width >= _LEAST_PIXELS and box.share_under(frame) > _LEAST_IN_FRAME
        if wanted and shown and all(box.share_under(e.grown(1.2)) < _MOST_HIDDEN for e in nearer):
            known = Found(box, each.color, each.color_confidence) if each.id in settled else None
            read.append((known or colors.read(view.pixels, box) or Found(box, UNKNOWN, 0.0), each))
        nearer.append(box)
    return read


def read_panel(network: Network, view: Viewpoint, tower: MappedObject) -> Found | None:
    """The surest of its panels. None if the tower is not in view."""
    distance, radius = view.point.distance_to(tower.point), tower.radius
    head = view.box_of(tower.point, 0.6 * radius, *(radius * each for each in _HEAD))
    if head is None or distance > _PANELS_WITHIN * view.camera.range:
        return None
    if head.share_under(Box.of(view.pixels)) < 0.6:
        return None
    step = max(1, int(radius * view.lens.fx / max(distance, radius) / _PANEL_PIXELS_A_RADIUS))
    panels = find_panels(network, view.pixels, window(view.pixels, head, step), _MOST_PANELS)
    # Anything much smaller than a panel is on the shore behind.
    fitting = [each for each in panels if 0.13 < each.box.height / head.height < 0.6]
    return max(fitting, key=lambda each: each.confidence, default=Found(head, UNKNOWN, 0.0))
