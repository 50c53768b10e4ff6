"""The pages on courses and boats keep up with the files that they describe."""

import re
from pathlib import Path

import pytest

from pilothouse.assembly.scenario import Choices, load_scenario
from pilothouse.sim.course import Course
from pilothouse.sim.elements import CLASSES
from pilothouse.sim.referee.rules import SPECS
from pilothouse.world.vessel import Boat

DOCS = Path(__file__).parents[2] / "docs"


def test_the_examples_load(tmp_path):
    for page in ("courses", "boats"):
        text = (DOCS / f"{page}.md").read_text(encoding="utf-8")
        (tmp_path / page).write_text(re.search(r"(?s)```yaml\n(.*?)```", text)[1])
    choices = Choices(tmp_path / "courses", boat=str(tmp_path / "boats"))
    scenario = load_scenario(choices, pytest.fail)
    assert (scenario.boat.name, len(scenario.mission.assignments)) == ("skiff", 1)


@pytest.mark.parametrize(
    ("page", "models", "names"),
    [
        ("courses", [Course, *SPECS.values(), *CLASSES.values()], {*SPECS, *CLASSES}),
        ("boats", [Boat], set()),
    ],
)
def test_every_field_is_named(page, models, names):
    for schema in (model.model_json_schema() for model in models):
        for part in (schema, *schema.get("$defs", {}).values()):
            names = names | set(part["properties"])
    text = (DOCS / f"{page}.md").read_text(encoding="utf-8")
    assert names - set(re.findall(r"`(\w+)`", text)) == set()
