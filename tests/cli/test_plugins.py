"""A team's own task, through the installed command."""

from pilothouse.executive.journal import FILE_NAME
from tests.runtime.plugins.projects import VISIT, copy_sprint, line_of, write_visit

MISSION = ("--mission", "mission.yaml")
SPRINT = (*MISSION, "--boat", "small")


CHANNEL = """
format: 1
origin: {lat: 27.37, lon: -82.45}
fence: [[-10, -20], [-10, 20], [60, 20], [60, -20]]
objects:
  - {id: r1, kind: ball, color: red, north: 8, east: -2}
  - {id: g1, kind: ball, color: green, north: 8, east: 2}
  - {id: r2, kind: ball, color: red, north: 15, east: -2}
  - {id: g2, kind: ball, color: black, north: 15, east: 2}
  - {id: r3, kind: ball, color: red, north: 45, east: -2}
  - {id: g3, kind: ball, color: green, north: 45, east: 2}
tasks: [{task: follow_path, gates: [[r1, g1], [r2, g2], [r3, g3]]}]
"""


def scores(result):
    return {each["task"]: each["score"] for each in result["tasks"]}


def test_a_competition_brings_its_tasks_its_boat_and_its_time(pilothouse, tmp_path):
    write_visit(tmp_path)
    pilothouse("course", *MISSION, "--competition", "regatta", "--output", "course.yaml")
    assert "time_limit: 240" in (tmp_path / "course.yaml").read_text()
    result = pilothouse("run", *MISSION, "--competition", "regatta", "--json")
    small = pilothouse("run", "course.yaml", *SPRINT, "--json")
    assert (scores(result), result["timeline"]) == ({"visit": 10}, small["timeline"])


def test_a_rule_that_raises_is_one_error_and_spoils_only_its_seed(pilothouse, tmp_path):
    code = VISIT.replace("return False", "return chance.random() < 0.4")
    write_visit(tmp_path, code)
    options = (*MISSION, "--competition", "regatta")
    runs = pilothouse("batch", *options, "--seeds", "0:5", "--json", status=1)["runs"]
    spoilt = [each for each in runs if each.get("error")]
    place = f"regatta.py:{line_of(code, 'raise KeyError')}"
    assert 0 < len(spoilt) < 5
    assert all(place in each["error"] for each in spoilt)
    assert all(each["score"] == 10 for each in runs if each not in spoilt)
    pilothouse("run", *options, "--seed", spoilt[0]["seed"], status=2)
    (error,) = [e for e in pilothouse.stderr.splitlines() if e.startswith("error")]
    assert place in error
    assert "lost count" in error


def test_a_task_can_be_used_twice_with_different_settings(pilothouse, tmp_path):
    (tmp_path / "visit.xml").write_text(
        '<root BTCPP_format="4" main_tree_to_execute="m">'
        '<BehaviorTree ID="r"><FindObject kind="totem" object="{it}"/></BehaviorTree>'
        '<BehaviorTree ID="m"><GoRound object="{it}" radius="4" clockwise="{way}"/></BehaviorTree>'
        "</root>"
    )
    (tmp_path / "task.yaml").write_text(
        "format: 1\ntask: lap\ntree: visit.xml\nready: r\nsettings: {way: true}\n"
        "layout: [{id: mark, kind: totem, north: 0, east: 0}]\n"
        "scoring: [{went_round: mark, within: 8, points: 10}]"
    )
    (tmp_path / "mission.yaml").write_text(
        "format: 1\nplugins: [task.yaml]\ntasks: [lap, {task: lap, settings: {way: false}}]"
    )
    assert scores(pilothouse("run", *SPRINT, "--json")) == {"lap": 10, "lap_2": 10}


def test_a_yaml_task_is_resumed_and_replayed(pilothouse, tmp_path):
    copy_sprint(tmp_path)
    whole = pilothouse("run", *SPRINT, "--log-dir", "log", "--json")
    assert whole["score"] > 95
    assert pilothouse("replay", "log", "--json")["same"]
    journal = tmp_path / "log" / FILE_NAME
    journal.write_bytes(journal.read_bytes()[: int(journal.stat().st_size * 0.7)])
    resumed = pilothouse("run", *SPRINT, "--resume", "log", "--json")
    assert resumed["score"] > 90
    assert resumed["collisions"] == 0


def test_a_null_setting_means_none(pilothouse, tmp_path):
    (tmp_path / "course.yaml").write_text(CHANNEL)
    result = {}
    for setting in ("", ", end_color: null"):
        settings = f"buoy_kinds: [ball], max_width: 5, max_spacing_widths: 9{setting}"
        entry = f"{{task: follow_path, settings: {{{settings}}}}}"
        (tmp_path / "mission.yaml").write_text(f"format: 1\ntasks: [{entry}]")
        result[setting] = pilothouse("run", "course.yaml", *SPRINT, "--json")
    usual, none = result.values()
    assert usual["score"] < none["score"] == none["max_score"]
