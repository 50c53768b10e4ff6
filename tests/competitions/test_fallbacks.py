"""Each task from start to finish on the simulated boat, with each of its fallbacks forced."""

import re

import pytest

from benchmarks.sea import launch
from pilothouse.competitions import TREES
from pilothouse.executive.commands import Inform
from pilothouse.runtime.results import report
from pilothouse.world.boat_file import load_boat
from pilothouse.world.geometry import Point
from pilothouse.world.payloads import Payloads
from pilothouse.world.sensors import Sensors
from tests.sim.sites import HOLES, both, site

SUNK, FADED, COLORLESS = {"missing": True}, {"legible": False}, {"color": "unknown"}
BRIEF = {"read_seconds": 20, "come_back_after": 0}
ASIDE = {"tower": {"north": 0, "east": -15}}
BARE = load_boat("wamv").model_copy(update={"payloads": Payloads()})

SHORT_SIGHTED = load_boat("wamv").model_copy(
    update={"sensors": Sensors(cameras=[{"name": "bow", "range": 8}])}
)


def cans(**changes):
    return site("entrance_gates", changes, settings={"buoy_color": "black"})


def with_more_cans(fields):
    can = next(each for each in fields["objects"] if each["id"] == "black")
    more = [can | {"id": f"can{by}", "north": can["north"] + 12, "east": by} for by in (-14, 0, 14)]
    return fields | {"objects": [*fields["objects"], *more]}


def run_task(fields, **options):
    simulation = launch(**{"time_limit": 1200} | fields | options)
    simulation.sail()
    result = report(simulation, 0.0)
    assert result["collisions"] == result["fence_breaches"] == 0
    return result["tasks"][-1]


@pytest.mark.parametrize(
    "task",
    [
        "scan_the_code",
        "entrance_gates",
        "obstacle_field",
        "docking",
        "detect_and_deliver",
        "ring_recovery",
        "pinger_search",
        "underwater_survey",
        "scan_dock_deliver",
    ],
)
def test_with_nothing_amiss_it_expects_and_wins_every_point(task):
    result = run_task(site(task), wind={"speed": 4, "from_deg": 60})
    assert result["score"] == result["expected_score"] == result["max_score"]
    assert (result["outcome"], result["fallbacks"]) == ("done", [])


@pytest.mark.parametrize(
    ("fields", "options"),
    [
        (cans(black=COLORLESS, orange=COLORLESS), {}),
        (cans(black=COLORLESS, orange=SUNK), {}),
        (site("obstacle_field", order=["green"]), {"boat": SHORT_SIGHTED}),
    ],
    ids=["both colourless cans are circled", "there is one can", "it closes in on the totems"],
)
def test_a_doubt_that_can_be_settled_costs_no_points(fields, options):
    result = run_task(fields, **options)
    assert result["score"] == result["expected_score"] == result["max_score"]


# The course, the faults or boat, the fallbacks that must fire, and the points expected and won.
FORCED = {
    # Three votes take up to 21 s, if the boat arrives just after a sequence has begun.
    "sun in the eye": (
        site("scan_the_code", settings=BRIEF | {"sun_deg": 180, "read_seconds": 25}),
        {"sun_deg": 0},
        (["the code could be read only from the other side"], 285, 300),
    ),
    "a colour washed out": (
        site("scan_the_code", washed_out=["green"], settings=BRIEF),
        {},
        (["part of the code was seen"], 270, 300),
    ),
    "blind at the tower": (
        site("scan_the_code", settings=BRIEF),
        {"faults": ["camera@0"]},
        (["no sequence seen"], 25, 0),
    ),
    "deaf at the gates": (
        site("entrance_gates", settings={"listen_seconds": 8}),
        {"faults": ["hydrophones@0"]},
        (["no pinger heard, so the entry", "no pinger heard, so the exit"], 195, 100),
    ),
    "many colourless cans": (
        with_more_cans(cans(black=COLORLESS, orange=COLORLESS)),
        {},
        (["the buoy's colour stayed in doubt"], None, None),
    ),
    "no can": (
        site("entrance_gates", dict.fromkeys(("black", "orange"), SUNK)),
        {},
        (["no buoy was circled"], 300, 300),
    ),
    "blind in the field": (
        site("obstacle_field"),
        {"faults": ["camera@0"]},
        (["a totem's colour stayed in doubt"], 224, None),
    ),
    "no totems": (
        site("obstacle_field", dict.fromkeys(("red", "green"), SUNK)),
        {},
        (["a totem was not found"], 95, 100),
    ),
    "the right bay's sign is faded": (
        site("docking", {"east": FADED}, shape="triangle"),
        {},
        (["no bay clearly shows the symbol"], 364, 400),
    ),
    "a limping boat does not dock": (
        site("docking"),
        {"faults": ["port_thruster@5"]},
        (["a limping boat would strike"], 50, 50),
    ),
    "no bay has the colour": (
        site("docking", settings={"color": "yellow"}),
        {},
        (["no bay clearly shows the symbol"], 213, None),
    ),
    "docking by a guessed code": (
        both(site("scan_the_code", ASIDE, settings=BRIEF), site("docking", color=None)),
        {
            "faults": ["camera@0:90"],
            "mission": "tasks: [{task: scan_the_code, settings: {come_back_after: 900}}, docking]",
            "time_limit": 300,
        },
        (["its answer comes from a code that was guessed"], 180, 400),
    ),
    "the right face is faded": (
        site("detect_and_deliver", {"far": FADED}, shape="triangle"),
        {"seed": 1},
        (["no face clearly shows the symbol"], 349, 400),
    ),
    "no face has the colour": (
        site("detect_and_deliver", settings={"color": "yellow"}),
        {},
        (["no face clearly shows the symbol"], 133, None),
    ),
    "the small hole is covered": (
        site("detect_and_deliver", {"far": {"holes": HOLES[:1]}}),
        {},
        (["no steady aim at the small hole"], 240, 240),
    ),
    "no turret at the target": (
        site("detect_and_deliver"),
        {"boat": BARE},
        (["the balls could not all be fired"], 100, 100),
    ),
    "no turret in the bay": (
        site("scan_dock_deliver"),
        {"boat": BARE},
        (["the balls could not all be fired"], 31.5, 30),
    ),
    "the ring has gone": (
        site("ring_recovery", {"ring": {"north": 90}}, settings={"dive_seconds": 30}),
        {},
        (["the dive timed out"], 51, 50),
    ),
    "deaf in the pinger's area": (
        site("pinger_search", settings={"posts": 2}),
        {"faults": ["hydrophones@0"]},
        (["the bearings did not settle"], 30, 0),
    ),
    "blind at the pinger": (
        site("pinger_search"),
        {"faults": ["camera@0"]},
        (["the buoy's colour was not seen, so it is a guess"], 160, 150),
    ),
    "murk": (
        site("underwater_survey"),
        {"faults": ["camera@0"]},
        (["no shape was made out", "the two breaks were not seen"], 74.4, 0),
    ),
    "the turtle has dived": (
        site("wildlife", {"turtle": SUNK}),
        {},
        (["an animal was not seen"], None, None),
    ),
}


@pytest.mark.parametrize("case", FORCED)
def test_a_fallback_lowers_the_expected_score(case):
    fields, options, (reasons, expected, awarded) = FORCED[case]
    result = run_task(fields, **options)
    assert len(result["fallbacks"]) == len(reasons), result
    assert all(map(str.startswith, result["fallbacks"], reasons)), result
    assert result["outcome"] == "done"
    if expected is not None:
        assert result["expected_score"] == pytest.approx(expected, abs=0.5)
        assert expected < result["max_score"]
    if awarded is not None:
        assert result["score"] == awarded


UNCONFIRMED = "the judges did not confirm, and the boat went back to work"


def test_readiness_that_is_never_confirmed_does_not_hold_the_boat_for_ever():
    simulation = launch(mission="tasks: [{task: assistance, settings: {confirm_seconds: 10}}]")
    simulation.executive.submit(Inform("assistance_request", (7, (20, 0))))
    simulation.sail()
    result = report(simulation, 0.0)["tasks"][-1]
    assert (result["outcome"], result["fallbacks"]) == ("done", [UNCONFIRMED])
    assert simulation.simulator.hull.motion.point.distance_to(Point(20, 0)) < 2


def test_every_fallback_in_these_trees_is_forced():
    elsewhere = ("navigation_gates", "follow_path", "station_keeping", "wayfinding")
    elsewhere += ("turning_circle", "zig_zag", "stopping_trial")
    trees = [path for path in TREES.rglob("*.xml") if path.stem not in elsewhere]
    reasons = {
        each
        for path in trees
        for each in re.findall(r'<Degraded [^>]*?reason="(.*?)"', path.read_text())
    }
    forced = tuple(reason for *_, (fired, _, _) in FORCED.values() for reason in fired)
    forced += (UNCONFIRMED,)
    assert len(reasons) > 20
    assert [reason for reason in reasons if not reason.startswith(forced)] == []


def test_a_guessed_code_is_read_properly_on_a_second_visit():
    fields = site("scan_the_code", settings={"read_seconds": 20, "come_back_after": 40})
    result = run_task(fields, faults=["camera@0:100"])
    assert (result["score"], result["expected_score"], result["fallbacks"]) == (300, 300, [])


def test_a_blind_second_visit_keeps_what_the_first_made_out():
    fields = site(
        "scan_the_code", washed_out=["red"], sequence=["red", "blue", "green"], settings=BRIEF
    )
    result = run_task(fields, faults=["camera@85"])
    assert (result["score"], result["expected_score"]) == (300, 135)


def test_a_tower_in_a_corner_is_read_though_neither_side_can_be_reached():
    fields = site("scan_the_code", {"tower": {"north": -28, "east": -58}})
    assert run_task(fields, sun_deg=300, start={"north": -5, "east": -40})["score"] == 300


def test_there_is_no_second_visit_without_the_time():
    result = run_task(site("scan_the_code", settings=BRIEF), faults=["camera@0:85"], time_limit=100)
    assert (result["score"], result["expected_score"]) == (0, 25)


@pytest.mark.parametrize("sunk", ["b1", "b2", "b3", "b4"])
def test_three_buoys_of_the_entrance_are_enough(sunk):
    assert run_task(site("entrance_gates", {sunk: SUNK}))["score"] == 400


def test_the_entrance_is_entered_from_its_front_whichever_side_the_boat_starts():
    assert run_task(site("entrance_gates"), start={"north": 70, "east": 0})["score"] == 400


def test_three_corners_of_the_field_are_enough():
    assert run_task(site("obstacle_field", {"c3": SUNK}))["score"] == 300


def test_the_code_gives_the_bay():
    fields = both(site("scan_the_code", ASIDE), site("docking", color=None))
    assert run_task(fields)["score"] == 400


def test_a_task_whose_payload_is_not_aboard_is_given_up_without_a_search():
    simulation = launch(BARE, **site("ring_recovery"))
    simulation.sail()
    assert simulation.executive.records["ring_recovery"].reason == "the boat carries no submarine"
    assert simulation.clock.now() < 10


def test_wildlife_is_circled_and_the_crocodile_left_alone():
    simulation = launch(**site("wildlife"))
    simulation.sail()
    result = report(simulation, 0.0)
    assert result["tasks"][0]["value"] < result["sim_seconds"] - 60


def test_the_pinger_is_reached():
    assert run_task(site("acoustic_perception"))["value"] < 35


def test_a_slow_pinger_is_kept_close_once_caught():
    assert run_task(site("acoustic_tracking"), time_limit=120)["value"] < 10
