import math

import pytest

from pilothouse.executive.tree import Status
from pilothouse.skills.looking.looked import note_look
from pilothouse.skills.signs.find_bay import FindBay
from pilothouse.world.findings import Bay, Placard
from pilothouse.world.geometry import Point, Pose

BAYS = tuple(Bay(Pose(30, east, 0), 4, 6) for east in (0, 6, 12))
SIGNS = (
    Placard(1, 36.5, 0, math.pi, "blue", "circle"),
    Placard(2, 36.5, 6, math.pi),
    Placard(3, 36.5, 12, math.pi, "red", "triangle"),
    # On the back of the first, for a bay on the other side.
    Placard(4, 36.2, 0, 0.0, "green", "circle"),
)


@pytest.mark.parametrize(
    ("ports", "east", "symbol"),
    [
        ({"match": "right", "color": "red"}, 12, ("red", "triangle")),
        ({"match": "right", "color": "red", "shape": "circle"}, None, None),
        ({"match": "right", "color": "green"}, None, None),
        ({"match": "possible", "color": "green", "shape": "cruciform"}, 6, ("green", "cruciform")),
        ({"match": "any", "color": "green"}, 0, ("blue", "circle")),
    ],
)
def test_picks_by_symbol(bench, ports, east, symbol):
    bench.believe(bays=BAYS, placards=SIGNS)
    bench.load(FindBay, **ports)
    assert bench.tick() is (Status.FAILURE if east is None else Status.SUCCESS)
    if symbol:
        assert bench.keys["front"] == pytest.approx((30 - 2 * 4.9, east))
        assert (bench.keys["shown_color"], bench.keys["shown_shape"]) == symbol


def test_leaves_out_bays_too_narrow_or_already_visited(bench):
    bench.believe(bays=(BAYS[0]._replace(width=2.8), *BAYS[1:]))
    note_look(bench.task, Point(30, 6), math.pi)
    bench.load(FindBay, match="any", unvisited=True)
    assert (bench.tick(), bench.keys["bay"]) == (Status.SUCCESS, BAYS[2])
