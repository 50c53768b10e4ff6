"""The sites that show a light or a symbol."""

import math
from typing import Any

import shapely

from pilothouse.sim.elements import USUAL_RADIUS
from pilothouse.sim.generator.site import Site
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import LIGHT_COLORS, SHAPES

_CENTRE = Point(0.0, 0.0)


def scan_the_code(site: Site) -> None:
    site.clear_around(_CENTRE, site.length(12))
    site.task = {
        "tower": site.moor("tower", "light_tower", "unknown", _CENTRE),
        "sequence": site.code,
        "colors": site.palette,
        "color_seconds": 0.5 if site.happens(0.2) else 1.0,
    }


def _symbols(site: Site, count: int, place_in_code: int) -> tuple[list[dict[str, str]], str | None]:
    """Symbols that differ in colour, and the right colour unless the code gives it."""
    code = site.linked_code()
    right = code[place_in_code] if code else site.chance.choice(site.palette)
    colors = [right, *site.chance.sample([c for c in LIGHT_COLORS if c != right], count - 1)]
    site.chance.shuffle(colors)
    symbols = [{"color": color, "shape": site.chance.choice(SHAPES)} for color in colors]
    return symbols, None if code else right


def docking(site: Site) -> None:
    """Two bays back to back, as in 2018, or two or three side by side."""
    chance, bulk = site.chance, site.bulk
    width = bulk * (4.0 if site.happens(0.15) else chance.uniform(4.3, 5.0))
    depth, finger = bulk * chance.uniform(6, 7), 2 * bulk
    if site.happens(0.35):
        heads = [Pose(-finger / 2, 0.0, 0.0), Pose(finger / 2, 0.0, math.pi)]
    else:
        heads = [Pose(0.0, index * (width + finger), 0.0) for index in range(chance.randint(2, 3))]

    def box(head: Pose, front: float, half: float) -> shapely.Polygon:
        corners = ((-depth, -half), (-depth, half), (front, half), (front, -half))
        return shapely.set_precision(shapely.Polygon([head.to_world(*c) for c in corners]), 1e-3)

    solid = shapely.union_all([box(head, finger, width / 2 + finger) for head in heads])
    for head in heads:
        solid = solid.difference(box(head, 0.0, width / 2))
    outline = [Point(*corner) for corner in shapely.get_coordinates(solid.simplify(0.01)).tolist()]
    site.put("dock", "dock", _CENTRE.facing(0.0), outline=outline[:-1])
    symbols, color = _symbols(site, len(heads), 0)
    bays: list[dict[str, Any]] = []
    for index, (head, symbol) in enumerate(zip(heads, symbols, strict=True), start=1):
        back = head.to_world(0.3 * bulk).facing(head.heading + math.pi)
        bays.append(
            head.to_world(-0.58 * depth)._asdict()
            | {
                "heading_deg": math.degrees(head.heading),
                "width": 1.5 * bulk,
                "length": 0.67 * depth,
            }
            | {"placard": site.put(f"bay_sign_{index}", "placard", back, **symbol)}
        )
        site.reserved += [head.to_world(-depth - site.length(run)) for run in (0, 7, 14)]
    site.reserved += outline
    site.fairway += site.reserved
    site.task = {"bays": bays, "color": color}


def detect_and_deliver(site: Site) -> None:
    count = 4 if site.happens(0.25) else 2
    radius = USUAL_RADIUS["target"] * min(1.0, max(0.7, site.bulk))
    site.moor("target", "target", "unknown", _CENTRE, radius=radius, drift=0.0)
    symbols, color = _symbols(site, count, 1)
    faces = []
    for index, symbol in enumerate(symbols):
        facing, height = math.tau * index / count, 2.2 * min(1.0, max(0.5, site.bulk))
        holes = [
            {"right": right * radius, "height": height, "size": size}
            for right, size in ((-0.4, 0.5), (0.4, 0.25))
        ]
        face = _CENTRE.moved(facing, 0.7 * radius).facing(facing)
        faces.append(site.put(f"face_{index + 1}", "placard", face, holes=holes, **symbol))
    site.clear_around(_CENTRE, radius + site.length(11))
    site.reserved += [
        _CENTRE.moved(math.tau * index / count, site.length(5)) for index in range(count)
    ]
    site.task = {"faces": faces, "color": color}
