"""The same trees, with only returns and waveforms to go on."""

import pytest

from pilothouse.assembly.choices import Choices
from pilothouse.assembly.voyage import open_voyage


@pytest.mark.parametrize(
    ("boat", "task"),
    [("wamv", "docking"), ("wamv", "entrance_gates"), ("small", "navigation_gates")],
)
def test_full_points_from_raw_sensors(boat, task):
    with open_voyage(Choices(boat=boat, seed=2, tasks=[task], sensors="raw")) as voyage:
        result = voyage.sail()
    assert (result["score"], result["collisions"]) == (result["max_score"], 0)


def test_a_resumed_run_is_still_raw_and_keeps_the_dock_that_it_had_mapped(tmp_path):
    with open_voyage(Choices(seed=3, tasks=["docking"], sensors="raw"), tmp_path) as voyage:
        for _ in range(100):
            voyage.simulation.step()
        before = voyage.simulation.vehicle.model.now.structures
    with open_voyage(Choices(), resume=tmp_path) as voyage:
        voyage.simulation.step()
        after = voyage.simulation.vehicle.model.now.structures
        assert voyage.simulation.scenario.raw
        assert {each.id for each in after} & {each.id for each in before}
        assert voyage.sail()["score"] == 400
