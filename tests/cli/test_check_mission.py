import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pilothouse.cli.tree import app
from tests.executive.tree.rig import document

FAULTS = {
    "tasks:\n  - folow_path": "mission.yaml:3: unknown task 'folow_path'; did you mean",
    "tasks:\n  - zig_zag\n  - {task: follow_path, after: zigzag}": (
        "mission.yaml:4: the mission has no task 'zigzag'; did you mean 'zig_zag'?"
    ),
    "facts: {tide: 1}\ntasks:\n  - {task: zig_zag, needs: tidee}": (
        "mission.yaml:4: no task provides the fact 'tidee', nor is it under 'facts'; did you mean"
    ),
    "facts: {tide: 1}\ntasks: [zig_zag]": "mission.yaml:2: no task uses the fact 'tide'",
    "tasks:\n  - {task: own, tree: reads.xml}": "reads.xml:1: no task provides the fact 'tide'",
    "tasks:\n  - {task: own, tree: writes.xml}": "writes.xml:1: 'tide' is not listed under",
    "tasks:\n  - {task: own, tree: lost.xml}": "mission.yaml:3: the tree of own",
    "tasks:\n  - {task: zig_zag, after: wayfinding}\n  - {task: wayfinding, after: zig_zag}": (
        "tasks wait for each other"
    ),
    "tasks:\n  - task: wayfinding\n    settings: {setle_seconds: 2}": (
        "mission.yaml:4: unknown field 'setle_seconds'; did you mean 'settle_seconds'?"
    ),
    "plugins: [nowhere.py]": "mission.yaml:2: plugin 'nowhere.py' is not a file or folder",
}


@pytest.fixture(autouse=True)
def in_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("reads.xml").write_text(document('<GetFact fact="tide"/>').replace("\n", ""))
    Path("writes.xml").write_text(document('<SetFact fact="tide" value="1"/>').replace("\n", ""))


def check(text):
    Path("mission.yaml").write_text(f"format: 1\n{text}\n")
    return CliRunner().invoke(app, ["check", "mission.yaml"])


@pytest.mark.parametrize(("text", "message"), FAULTS.items())
def test_a_fault_in_a_mission_is_found_with_its_line(text, message):
    result = check(text)
    assert result.exit_code == 1
    assert message in result.stderr


def test_settings_that_a_course_would_give_may_be_left_out():
    assert check("tasks: [station_keeping, wayfinding]").stdout == "mission.yaml: ok\n"


def test_checking_a_mission_loads_nothing_heavy():
    check("tasks: [navigation_gates, follow_path]")
    words = [
        sys.executable,
        "-X",
        "importtime",
        "-c",
        "from pilothouse.cli.main import main; main()",
    ]
    done = subprocess.run([*words, "tree", "check", "mission.yaml"], capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, "lxml" in loaded) == (0, True)
    assert loaded.isdisjoint({"numba", "scipy", "cv2"})
