import subprocess
import sys
from importlib.metadata import version


def test_the_starter_project_passes_its_tests_and_sails(pilothouse, tmp_path):
    pilothouse("init", "my boat")
    tests = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"], cwd=tmp_path / "my boat", capture_output=True
    )
    assert b"5 passed" in tests.stdout
    pilothouse("tree", "check", "my boat/team/inspect_totem.xml", "my boat/mission.yaml")
    result = pilothouse("run", "my boat/course.yaml", "--mission", "my boat/mission.yaml", "--json")
    assert [(task["task"], task["outcome"]) for task in result["tasks"]] == [
        ("navigation_gates", "done"),
        ("inspect_totem", "done"),
    ]
    assert (result["score"], result["collisions"]) == (200, 0)
    assert any("totem_color = yellow" in event["text"] for event in result["timeline"])


def test_nothing_is_overwritten(pilothouse, tmp_path):
    (tmp_path / "mission.yaml").write_text("mine")
    pilothouse("init", status=2)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_version_is_told(pilothouse):
    assert pilothouse("--version") == f"pilothouse {version('pilothouse')}\n"


def test_the_starter_task_is_laid_out_and_scored_in_a_batch(pilothouse):
    pilothouse("init")
    options = ("--mission", "mission.yaml", "--tasks", "inspect_totem", "--seeds", "0:2")
    assert [run["score"] for run in pilothouse("batch", *options, "--json")["runs"]] == [100, 100]


def test_a_copied_task_sails_as_the_shipped_one_and_can_be_edited(pilothouse, tmp_path):
    pilothouse("init", "--from", "Scan_The_Code")
    options = ("run", "--tasks", "scan_the_code", "--json")
    shipped, copied = pilothouse(*options), pilothouse(*options, "--mission", "mission.yaml")
    assert copied["timeline"] == shipped["timeline"]
    tree = tmp_path / "team" / "scan_the_code" / "scan_the_code.xml"
    tree.write_text(tree.read_text().replace("<ReportCode", "<ReportCod"))
    pilothouse("tree", "check", "mission.yaml", status=1)
    assert "scan_the_code.xml" in pilothouse.stderr


def test_a_second_copy_leaves_the_first_alone(pilothouse, tmp_path):
    pilothouse("init", "--from", "docking")
    shared = tmp_path / "team" / "common" / "code.py"
    shared.write_text(edited := shared.read_text() + "# Ours.\n")
    pilothouse("init", "--from", "detect_and_deliver")
    assert shared.read_text() == edited
    pilothouse("tree", "check", "mission.yaml", "detect_and_deliver.yaml")
    pilothouse("init", "--from", "docking", status=2)
