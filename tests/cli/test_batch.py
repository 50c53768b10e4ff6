import json
import shlex
import signal

import pytest
from lxml import html

from tests.cli.batches import (
    COURSE,
    PATIENCE,
    PROJECT,
    Trap,
    started,
    timeless,
    with_mishaps,
    write_project,
)


def test_each_run_is_what_run_gives_whatever_the_jobs(pilothouse, tmp_path):
    scenario = ("--tasks", "navigation_gates", "--fault", "gps@5:8", "--json")
    one = pilothouse("batch", "--seeds", "3:6", "--jobs", 1, *scenario)
    two = pilothouse(
        "batch", "--seeds", "3:6", "--jobs", 2, "--track", "t.csv", "--log-dir", "logs", *scenario
    )
    assert "3/3" in pilothouse.stderr
    alone = pilothouse("run", "--seed", 5, "--track", "alone.csv", *scenario)
    assert list(one) == ["format", "runs", "summary"]
    assert [run["seed"] for run in two["runs"]] == [3, 4, 5]
    assert timeless(one["runs"]) == timeless(two["runs"])
    assert timeless(one["runs"][2:]) == timeless([alone])
    assert (tmp_path / "t-5.csv").read_text() == (tmp_path / "alone.csv").read_text()
    assert len(list(tmp_path.glob("logs/seed-[345]/journal.jsonl"))) == 3


def test_a_crash_spoils_only_its_own_seed(pilothouse, tmp_path):
    write_project(tmp_path)
    env = with_mishaps({0: "hang", 2: "raise", 3: "exit", 4: "kill"})
    options = ("--seeds", "0:6", "--jobs", 2, "--timeout", 8, "--report", "r.html", "--json")
    result = pilothouse("batch", *PROJECT, *options, status=1, env=env)
    runs, summary = result["runs"], result["summary"]
    assert [(run["score"], run["max_score"]) for run in runs] == [
        (100 if seed in (1, 5) else 0, 100) for seed in range(6)
    ]
    for seed, cause in {0: "hung", 2: "RuntimeError", 3: "status 7", 4: "signal 9"}.items():
        assert cause in runs[seed]["error"]
    assert (summary["crashes"], summary["mean_share"]) == (4, 0.3333)
    assert [(each["runs"], each["seeds"]) for each in summary["fallbacks"]] == [(2, [1, 5])]

    page = html.parse(tmp_path / "r.html").getroot()
    assert "<b>broken</b>" in page.text_content()
    assert "<script>[/red]" in page.text_content()
    assert not page.xpath("//script | //link")
    assert [link[:15] for *_, link, _ in page.iterlinks()] == ["data:image/png;"] * 6


def test_the_table_and_report_give_a_command_that_repeats_the_worst_run(pilothouse, tmp_path):
    name = "it's <i> $HOME.yaml"
    (tmp_path / name).write_text(COURSE.replace("time_limit: 120", "time_limit: 18"))
    table = pilothouse("batch", name, "--seeds", "7:8", "--fault", "gps@3:4", "--report", "r.html")
    (command,) = html.parse(tmp_path / "r.html").xpath("//article/code/text()")
    assert command in table
    assert "Crashes: 0." in table
    run = pilothouse(*shlex.split(command)[1:], "--json")
    assert run["seed"] == 7
    assert f"{run['score']:g} of 100" in table


def test_ctrl_c_keeps_the_results_so_far_and_ends_the_workers(tmp_path):
    write_project(tmp_path)
    trap = Trap()
    options = ("--seeds", "0:50", "--jobs", "1", "--json")
    with started(tmp_path, *PROJECT, *options, env=with_mishaps({1: trap.port})) as batch:
        trap.catch()
        batch.send_signal(signal.SIGINT)
        output, errors = batch.communicate(timeout=PATIENCE)
    assert batch.returncode == 130
    assert "interrupted after 1 of 50" in errors
    assert [run["seed"] for run in json.loads(output)["runs"]] == [0]
    assert trap.run_has_ended()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--seeds 5", "is not A:B"),
        ("--seeds 4:4", "holds no seed"),
        ("--seeds 0:99999999999", "limit of 100,000"),
        ("--seeds 0:2 --jobs 0", "--jobs"),
        ("--seeds 0:2 --timeout nan", "--timeout"),
        ("--seeds 0:2 --cluster=", "not an address"),
        ("--seeds 0:2 --report .", "cannot be written"),
        ("--seeds 0:2 missing.yaml", "missing.yaml"),
    ],
)
def test_bad_input_is_one_error(pilothouse, arguments, cause):
    assert pilothouse("batch", *arguments.split(), status=2) == ""
    (line,) = pilothouse.stderr.splitlines()
    assert cause in line
