import math
from itertools import combinations, pairwise

import pytest
import shapely

from pilothouse.sim.course import parse_course
from pilothouse.sim.generator.layout import generate_course
from pilothouse.sim.start import check_start
from pilothouse.world.errors import InputError
from pilothouse.world.geometry import Line, wrap
from pilothouse.world.vessel import Hull
from pilothouse.world.yamlfile import Document, parse_yaml

BOTH = ("navigation_gates", "follow_path")


def gates_of(course, spec):
    elements = course.elements
    return [Line(*(elements[each].point for each in gate)) for gate in spec.gates]


def test_a_seed_fixes_the_course():
    assert generate_course(3, 4.9) == generate_course(3, 4.9) != generate_course(4, 4.9)


def test_the_yaml_reads_back_as_the_same_course():
    course = generate_course(0, 1.2, BOTH)
    assert parse_course(parse_yaml(course.to_yaml(), "c.yaml"), pytest.fail)[0] == course


def test_navigation_gates_are_far_apart_skewed_and_often_out_of_sight():
    courses = [generate_course(seed, 4.9) for seed in range(50)]
    pairs = [[gate.centre for gate in gates_of(each, each.tasks[0])] for each in courses]
    assert min(start.point.distance_to(end.point) for start, end in pairs) >= 40
    assert sum(abs(wrap(end.heading - start.heading)) > 0.25 for start, end in pairs) > 10
    assert sum(min(math.hypot(*each.point) for each in pair) > 46 for pair in pairs) > 15


@pytest.mark.parametrize("length", [0.3, 1.2, 4.9, 50])
def test_every_course_can_be_sailed(length):
    for seed in range(15):
        course = generate_course(seed, length, BOTH)
        check_start(course, Hull(length=length, beam=0.4 * length), Document("seed", None, {}))
        water = shapely.Polygon(course.fence).buffer(-3 * length)
        ways = []
        for spec in course.tasks:
            gates = gates_of(course, spec)
            assert all(water.contains(shapely.LineString(gate)) for gate in gates)
            assert min(gate.width for gate in gates) > 1.7 * length
            assert max(gate.width for gate in gates) < spec.settings["max_width"]
            assert all(
                gate.centre.to_body(later.centre.point)[0] > 2 * length
                for gate, later in pairwise(gates)
            )
            ways.append(shapely.LineString([gate.centre.point for gate in gates]))
        assert all(way.is_simple for way in ways)
        assert all(a.distance(b) > 8 * length for a, b in combinations(ways, 2))


def test_the_briefing_gives_away_no_position():
    briefing = generate_course(0, 4.9, BOTH).briefing()
    assert set(briefing) == {"origin", "fence", "time_limit", "tasks"}
    told = {name for task in briefing["tasks"] for name in (*task, *task["settings"])}
    rules = {"red_side", "points_per_gate", "min_width", "max_width"}
    assert told == {"task", "points", "after", "settings"} | rules


def test_names_the_tasks_it_can_lay_out():
    with pytest.raises(InputError, match="choose from navigation_gates, follow_path"):
        generate_course(0, 4.9, ["docking"])
