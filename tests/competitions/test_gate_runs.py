"""The gate tasks from start to finish on the simulated boat, with each fallback forced."""

from pathlib import Path

import pytest

from benchmarks.gate_runs import sail
from benchmarks.sea import launch
from pilothouse.runtime.choices import Choices
from pilothouse.runtime.results import report

POND = [[-25, -35], [-25, 35], [150, 35], [150, -35]]


def run_task(task, gates, changes=None, faults=(), extra=(), **fields):
    """`gates` are the north and east of each middle, and its width. Red is to port."""
    objects = [
        {"id": f"{color}{index}", "kind": "marker", "color": color}
        | {"north": north, "east": east + side * width / 2}
        | (changes or {}).get(f"{color}{index}", {})
        for index, (north, east, width) in enumerate(gates)
        for color, side in (("red", -1), ("green", 1))
    ]
    pairs = [[f"red{index}", f"green{index}"] for index in range(len(gates))]
    tasks = [{"task": task, "gates": pairs}]
    simulation = launch(
        faults=faults, objects=[*objects, *extra], tasks=tasks, fence=POND, **fields
    )
    simulation.sail()
    result = report(simulation, 0.0)
    assert result["collisions"] == result["fence_breaches"] == 0
    return result["tasks"][0]


TWO_GATES = [(20, 0, 10), (70, 0, 10)]
CHANNEL = [(20, 0, 18), (50, 6, 18), (80, 0, 18), (110, -6, 18)]
ENDS = {"green0": {"color": "white"}, "green3": {"color": "black"}}
SUNK = {"missing": True}


@pytest.mark.parametrize(
    ("changes", "faults", "expected", "fallback"),
    [
        ({}, [], 100, None),
        ({}, ["camera@0"], 70, "no colour seen"),
        ({"green1": SUNK}, [], 85, "only one buoy of the end gate"),
        ({"green1": SUNK, "red1": SUNK}, [], 60, "no end gate seen"),
    ],
)
def test_navigation_gates(changes, faults, expected, fallback):
    task = run_task("navigation_gates", TWO_GATES, changes, faults)
    assert (task["score"], task["expected_score"]) == (100, expected)
    assert [fallback in reason for reason in task["fallbacks"]] == [True] * bool(fallback)


@pytest.mark.parametrize("changes", [{}, {"green1": SUNK}])
def test_gates_with_no_colour_are_run_both_ways(changes):
    start = {"north": 100, "east": 0, "heading_deg": 180}
    assert (
        run_task("navigation_gates", TWO_GATES, changes, ["camera@0"], start=start)["score"] == 100
    )


def test_a_stray_marker_beyond_the_end_gate_is_not_taken_for_half_of_one():
    stray = {"id": "stray", "kind": "marker", "color": "red", "north": 125, "east": -5}
    gates, start = [(-10, 0, 10), (85, 0, 10)], {"north": 70, "east": 0}
    task = run_task("navigation_gates", gates, extra=[stray], start=start)
    assert (task["score"], task["fallbacks"]) == (100, [])


@pytest.mark.parametrize(
    "changes",
    [
        {"red0": {"color": "orange"}},
        {"green0": {"kind": "totem"}},
        {"red1": {"color": "blue"}, "green0": {"color": "white"}},
    ],
    ids=["a colour", "a kind", "one in each gate"],
)
def test_wrong_labels_and_a_neighbours_gate_do_not_mislead_it(changes):
    neighbour = [
        {"id": f"their_{color}", "kind": "marker", "color": color, "north": -27, "east": east}
        for color, east in (("red", -5), ("green", 5))
    ]
    task = run_task("navigation_gates", TWO_GATES, changes, extra=neighbour, strict=True)
    assert (task["score"], task["expected_score"]) == (100, 100)


def test_half_an_end_gate_is_passed_close_enough_though_it_is_narrower():
    assert run_task("navigation_gates", [(20, 0, 13), (70, 0, 6.5)], {"red1": SUNK})["score"] == 100


def test_starting_beyond_the_end_gate_it_goes_round_to_the_start():
    start = {"north": 125, "east": 0, "heading_deg": 180}
    assert run_task("navigation_gates", TWO_GATES, start=start)["score"] == 100


@pytest.mark.parametrize(
    ("changes", "fallback"),
    [
        ({"red2": SUNK}, "a buoy is missing"),
        ({"red1": {"color": "unknown"}, "green1": {"color": "unknown"}}, "a gate has no colour"),
    ],
)
def test_follow_path_with_a_poor_gate(changes, fallback):
    task = run_task("follow_path", CHANNEL, ENDS | changes)
    assert task["expected_score"] < task["score"] == task["max_score"]
    assert [fallback in reason for reason in task["fallbacks"]] == [True]


def test_follow_path_leaves_out_a_gate_that_is_blocked():
    boom = [
        {"id": f"b{east}", "kind": "ball", "north": 80, "east": east} for east in range(-6, 7, 3)
    ]
    task = run_task("follow_path", CHANNEL, ENDS, extra=boom)
    assert task["fallbacks"] == ["a gate is blocked, and was left out"]
    assert 30 <= task["score"] < task["max_score"]


@pytest.mark.parametrize("boat", ["wamv", "small"])
@pytest.mark.parametrize("seed", [2, 5, 12])
def test_generated_courses(boat, seed):
    result = sail(Choices(boat=boat, seed=seed, tasks=["navigation_gates", "follow_path"]))
    assert result["score"] == result["max_score"]


@pytest.mark.parametrize(
    ("name", "boat", "seed"),
    [
        ("start_gate_unread", "small", 2005),
        ("both_gates_unread", "small", 2040),
        ("channel_past_a_bend", "wamv", 2022),
    ],
)
def test_a_course_met_from_the_wrong_end(name, boat, seed):
    result = sail(Choices(Path(__file__).parent / f"courses/{name}.yaml", boat=boat, seed=seed))
    assert result["score"] == result["max_score"]


@pytest.mark.parametrize("side", ["port", "starboard"])
@pytest.mark.parametrize("part", ["thruster", "azimuth"])
def test_the_gates_with_a_part_failed(side, part):
    choices = Choices(seed=10, faults=[f"{side}_{part}@20"], tasks=["navigation_gates"])
    assert sail(choices)["score"] == 100


@pytest.mark.parametrize(
    ("boat", "conditions", "seed"), [("wamv", "clean", 1), ("small", "field", 2)]
)
def test_a_full_generated_course(boat, conditions, seed):
    result = sail(Choices(boat=boat, seed=seed, conditions=conditions))
    assert result["collisions"] == result["fence_breaches"] == 0
    assert {task["outcome"] for task in result["tasks"]} == {"done"}
    assert result["score"] >= 0.9 * result["max_score"] == 0.9 * 2700
