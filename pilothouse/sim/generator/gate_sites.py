"""The sites that are made of buoys to pass between and round."""

from pilothouse.sim.generator.site import Site
from pilothouse.world.geometry import Point, Pose

_ORIGIN = Pose(0.0, 0.0, 0.0)


def _add_gate(
    site: Site, name: str, centre: Pose, width: float, colors: tuple[str, str]
) -> list[str]:
    site.fairway += [centre.to_world(site.length(-10)), centre.to_world(site.length(10))]
    return [
        site.moor(f"{name}_{side}", "marker", color, centre.to_world(0, sign * width / 2))
        for side, sign, color in zip(("port", "starboard"), (-1, 1), colors, strict=True)
    ]


def navigation_gates(site: Site) -> None:
    skew = site.angle(30)
    end = _ORIGIN.point.moved(skew, site.length(40, 70)).facing(skew / 2 + site.angle(25))
    widths = (7.0, 13.0) if site.happens(0.15) else (8.5, 11.5)
    gates = [
        _add_gate(site, name, centre, site.length(*widths), ("red", "green"))
        for name, centre in (("start", _ORIGIN), ("end", end))
    ]
    if site.happens(0.05):
        site.sink_one(gates[1])
    site.berth, site.seconds = 20.0, 300.0
    site.task = {"gates": gates, "settings": {"max_width": site.length(15)}}


def follow_path(site: Site) -> None:
    count, red_to_port, centre = site.chance.randint(4, 7), site.happens(0.5), _ORIGIN
    gates = []
    for index in range(count):
        other = "white" if index == 0 else "black" if index == count - 1 else "green"
        colors = ("red", other) if red_to_port else (other, "red")
        skewed = centre.point.facing(centre.heading + site.angle(15))
        gates.append(_add_gate(site, f"channel_{index}", skewed, site.length(16.5, 22), colors))
        # Keeping within 100 degrees of the first leg stops the channel from crossing itself.
        heading = max(-1.75, min(1.75, centre.heading + site.angle(50)))
        leg, length = centre.point.facing((centre.heading + heading) / 2), site.length(28, 50)
        for ball in range(site.chance.randint(0, 2) if index < count - 1 else 0):
            place = leg.to_world(length * site.chance.uniform(0.25, 0.75), site.length(-9, 9))
            site.moor(f"channel_ball_{index}_{ball}", "ball", "black", place)
        centre = leg.to_world(length).facing(heading)
    site.berth, site.seconds = 20.0, 600.0
    site.task = {
        "gates": gates,
        "settings": {"min_width": site.length(14), "max_width": site.length(26)},
    }


def entrance_gates(site: Site) -> None:
    chance, east, buoys = site.chance, site.length(-15), []
    crooked = 1.2 if site.happens(0.15) else 0.4
    for index, color in enumerate(("red", "white", "white", "green"), start=1):
        place = Point(site.length(-crooked, crooked), east + site.length(-crooked, crooked))
        buoys.append(
            site.moor(f"entrance_{index}", "totem" if color == "white" else "marker", color, place)
        )
        east += site.length(10)
    if site.happens(0.1):
        site.sink_one(buoys)
    totems = []
    for side, color in zip((-1, 1), chance.sample(("black", "orange"), 2), strict=True):
        place = Point(site.length(22, 32), side * site.length(8, 13))
        totems.append(site.moor(f"{color}_can", "totem", color, place))
        site.clear_around(place, site.length(8))
    site.fairway += [Point(site.length(-15), site.length(side)) for side in (-10, 10)]
    site.task = {
        "buoys": buoys,
        "entry": chance.randint(1, 3),
        "exit": chance.randint(1, 3),
        "circle": chance.choice(totems),
        "clockwise": site.happens(0.5),
        "frequency_khz": chance.randint(25, 31),
        "reach": 12 * site.bulk,
        "settings": {"spacing": site.length(10)},
    }


def obstacle_field(site: Site) -> None:
    # Its buoys shrink less than the boat, so it must too, or there would be no way through.
    size = (site.bulk / site.unit) ** 0.5
    chance, (long, wide) = site.chance, (size * site.length(40, 48), size * site.length(40, 48))
    lean = site.angle(12 if site.happens(0.15) else 3)

    def at(along: float, across: float) -> Point:
        return Point(0.0, across * wide).moved(lean, along * long)

    corners = [
        site.moor(f"field_corner_{index}", "totem", "white", at(*share))
        for index, share in enumerate(((0, 0), (1, 0), (1, 1), (0, 1)), start=1)
    ]
    if site.happens(0.1):
        site.sink_one(corners)
    places = site.scatter(
        len(site.palette),
        size * site.length(14),
        lambda: at(*(chance.uniform(0.22, 0.78) for _ in "ne")),
    )
    totems = [
        site.moor(f"{color}_totem", "totem", color, place)
        for color, place in zip(site.palette, places, strict=True)
    ]
    balls = site.scatter(
        14, size * site.length(8), lambda: at(*(chance.uniform(0.05, 0.95) for _ in "ne"))
    )
    for index, place in enumerate(balls):
        if all(place.distance_to(totem) > size * site.length(2.5) for totem in places):
            site.moor(f"field_ball_{index}", "ball", "black", place)
    site.reserved += [at(along / 4, across / 4) for along in range(5) for across in range(5)]
    site.berth, site.seconds = 12.0, 450.0
    site.task = {
        "corners": corners,
        "totems": totems,
        "order": None if site.linked_code() else chance.sample(site.palette, 3),
        "clockwise": chance.sample(site.palette, chance.randint(1, 2)),
        "reach": 12 * site.bulk,
        "settings": {"side": size * site.length(44)},
    }
