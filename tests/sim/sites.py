"""A small site for each task, a little north of the start, as fields of a course file."""

from copy import deepcopy

from tests.sim.courses import thing

POND = [[-30, -60], [-30, 60], [110, 60], [110, -60]]
HOLES = [{"right": -0.55, "height": 2.2, "size": 0.5}, {"right": 0.55, "height": 2.2, "size": 0.25}]
CODE = ["red", "green", "blue"]
TWO_BAYS = [[0, -7.5], [0, -5.5], [6, -5.5], [6, -1], [0, -1], [0, 1], [6, 1], [6, 5.5], [0, 5.5]]
TWO_BAYS += [[0, 7.5], [8, 7.5], [8, -7.5]]


def buoy(name, kind, color, north, east):
    return thing(name, north, east) | {"kind": kind, "color": color}


def fixed(name, kind, north, east, **fields):
    return {"id": name, "kind": kind, "north": north, "east": east} | fields


def placard(name, north, east, color, heading_deg=180):
    symbol = {"color": color, "shape": "triangle", "holes": HOLES}
    return fixed(name, "placard", north, east, heading_deg=heading_deg, **symbol)


_TOWER = [fixed("tower", "light_tower", 15, 0)]
_DOCK = [
    fixed("dock", "dock", 30, 0, outline=TWO_BAYS),
    placard("west", 36.3, -3.25, "blue"),
    placard("east", 36.3, 3.25, "red"),
]
_BAYS = [
    {"north": 32.5, "east": east, "placard": name}
    for name, east in (("west", -3.25), ("east", 3.25))
]
_PINGER = fixed("pinger", "pinger", 30, 8)
_SITES = {
    "scan_the_code": (_TOWER, {"tower": "tower", "sequence": CODE, "colors": CODE}),
    "entrance_gates": (
        [
            buoy("b1", "marker", "red", 20, -15),
            buoy("b2", "totem", "white", 20, -5),
            buoy("b3", "totem", "white", 20, 5),
            buoy("b4", "marker", "green", 20, 15),
            buoy("black", "totem", "black", 42, -9),
            buoy("orange", "totem", "orange", 42, 9),
        ],
        {"buoys": ["b1", "b2", "b3", "b4"], "entry": 3, "exit": 1, "circle": "black"},
    ),
    "obstacle_field": (
        [
            buoy("c1", "totem", "white", 10, -20),
            buoy("c2", "totem", "white", 50, -20),
            buoy("c3", "totem", "white", 50, 20),
            buoy("c4", "totem", "white", 10, 20),
            buoy("red", "totem", "red", 38, -8),
            buoy("green", "totem", "green", 24, 8),
            buoy("ball", "ball", "black", 24, -8),
        ],
        {"corners": ["c1", "c2", "c3", "c4"], "totems": ["red", "green"], "order": CODE[:2]},
    ),
    "docking": (_DOCK, {"bays": _BAYS, "color": "red"}),
    "detect_and_deliver": (
        [
            fixed("target", "target", 20, 0),
            placard("near", 19, 0, "blue"),
            placard("far", 21, 0, "green", heading_deg=0),
        ],
        {"faces": ["near", "far"], "color": "green"},
    ),
    "ring_recovery": (
        [buoy("buoy", "marker", "orange", 15, 0), fixed("ring", "ring", 16, 1)],
        {"buoy": "buoy", "rings": ["ring"]},
    ),
    "pinger_search": (
        [_PINGER, buoy("near", "ball", "green", 31, 8), buoy("far", "ball", "blue", 22, -4)],
        {"pinger": "pinger", "area": [[10, -15], [10, 15], [40, 15], [40, -15]]},
    ),
    "underwater_survey": (
        [
            fixed("shape", "seabed_shape", 12, 1.5, shape="cruciform"),
            *(fixed(f"s{n}", "segment", 6 + 1.4 * n, -1) for n in (0, 1, 3, 4, 6, 7)),
        ],
        {"seabed_shape": "shape", "between_breaks": ["s3", "s4"]}
        | {"area": [[4, -3], [4, 3], [18, 3], [18, -3]]},
    ),
    "wildlife": (
        [fixed("turtle", "animal", 50, 0), fixed("croc", "animal", 25, 1)],
        {"anticlockwise": ["turtle"], "avoid": ["croc"]},
    ),
    "acoustic_perception": ([_PINGER], {"pinger": "pinger"}),
    "acoustic_tracking": ([_PINGER | {"path": [[90, 8]], "speed": 0.5}], {"pinger": "pinger"}),
    "scan_dock_deliver": (
        [_TOWER[0] | {"north": 5, "east": 15}, *_DOCK],
        {
            "tower": "tower",
            "sequence": ["red", "blue", "green"],
            "bays": _BAYS,
            "right_bay": "east",
        },
    ),
}


def site(task, changes=None, **spec):
    """`changes` are fields to alter in objects, by id, and `spec` those of the task."""
    objects, fields = deepcopy(_SITES[task])
    objects = [each | (changes or {}).get(each["id"], {}) for each in objects]
    return {"fence": POND, "objects": objects, "tasks": [{"task": task} | fields | spec]}


def both(one, other):
    return one | {part: one[part] + other[part] for part in ("objects", "tasks")}
