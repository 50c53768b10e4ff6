"""Gates that are little wider than the boat."""

import pytest

from benchmarks.sea import carry_out, launch
from pilothouse.world.geometry import Line, Point
from pilothouse.world.orders import Progress, Waypoint
from tests.sim.courses import thing


@pytest.mark.parametrize("start", [(0, 0, 0), (5, 2, 90)], ids=["lined up", "close and askew"])
@pytest.mark.parametrize("width", [1.6, 1.8])
def test_the_small_boat_passes_one_in_a_crosswind(start, width):
    line = Line(Point(7, -width / 2), Point(7, width / 2))
    simulation = launch(
        "small",
        objects=[thing(f"b{at}", *end, radius=0.2) for at, end in enumerate(line)],
        start=dict(zip(("north", "east", "heading_deg"), start, strict=True)),
        wind={"speed": 8, "from_deg": 90},
        current={"speed": 0.3, "toward_deg": 270},
    )
    handle = carry_out(simulation, Waypoint(Point(10, 0), stop=False, through=(line,)), 60)
    assert (handle.progress, handle.lines_crossed) == (Progress.ARRIVED, 1)
    assert simulation.referee.contacts == []
