import pytest

from tests.sim.courses import channel, course, thing
from tests.sim.referee.puppet import Puppet


def beside_a_ball(north, east, **fields):
    return Puppet(course(objects=[thing("ball", north, east, "ball", radius=0.25, **fields)]))


@pytest.mark.parametrize(("east", "touched"), [(1.24, ["ball"]), (1.26, [])])
def test_the_side_of_the_hull_meets_the_edge_of_a_buoy(east, touched):
    assert beside_a_ball(10, east).sail((20, 0)).touched == touched


def test_the_stern_grazes_a_buoy_that_the_centre_clears():
    boat = beside_a_ball(-2, -1.8).put(0, 0)
    assert boat.touched == []
    for heading in range(0, 30, 2):
        boat.put(0, 0, heading)
    assert boat.touched == ["ball"]


def test_a_corner_that_sweeps_through_a_buoy_between_steps_touches_it():
    def touched(*headings):
        start = {"north": 0, "east": 0, "heading_deg": headings[0]}
        boat = Puppet(course(start=start, objects=[thing("ball", 2.85, 0, "ball")]))
        for heading in headings:
            boat.put(0, 0, heading)
        return boat.touched

    assert (touched(10), touched(34), touched(10, 34)) == ([], [], ["ball"])


@pytest.mark.parametrize(("pause", "count"), [(2.5, 1), (3.5, 2)])
def test_contacts_within_three_seconds_count_once(pause, count):
    boat = beside_a_ball(0, 1.5).put(0, 0.3).put(0, 0, seconds=pause).put(0, 0.3)
    assert len(boat.touched) == count


def test_leaning_on_a_buoy_counts_again_every_three_seconds():
    assert len(beside_a_ball(0, 1.5).put(0, 0.3, seconds=10).touched) == 4


def test_a_moving_object_hits_a_boat_at_rest():
    assert beside_a_ball(0, 10, path=[(0, -50)], speed=2).put(0, 0, seconds=8).touched == ["ball"]


def test_a_sunken_buoy_cannot_be_hit():
    assert beside_a_ball(10, 0, missing=True).sail((20, 0)).touched == []


@pytest.mark.parametrize(("penalty", "score"), [(30, 70), (500, 0)])
def test_a_contact_comes_off_the_total(penalty, score):
    water = channel("navigation_gates", 2, [thing("ball", 30, 0, "ball")], contact_penalty=penalty)
    boat = Puppet(water).sail((50, 0))
    assert (boat.result.score, boat.referee.total().score) == (100, score)


@pytest.mark.parametrize(("east", "heading", "breaches"), [(8.9, 0, 0), (9.1, 0, 1), (8, 90, 1)])
def test_any_part_of_the_hull_outside_the_fence_is_a_breach(east, heading, breaches):
    boat = Puppet(course(fence=[(-50, -50), (-50, 10), (50, 10), (50, -50)]))
    assert boat.sail((0, east)).put(0, east, heading).referee.fence_breaches == breaches


def test_a_spike_of_the_fence_between_the_hulls_corners_is_a_breach():
    fence = [(-50, -50), (-50, 50), (19.9, 50), (20, 0.5), (20.1, 50), (50, 50), (50, -50)]
    assert Puppet(course(fence=fence)).sail((0, -1), (20, -1)).referee.fence_breaches == 0
    assert Puppet(course(fence=fence)).put(20, -1).put(20, 0).referee.fence_breaches == 1


def test_nothing_scores_after_a_breach():
    water = channel("navigation_gates", 2, fence=[(-50, -50), (-50, 10), (90, 10), (90, -50)])
    boat = Puppet(water).sail((30, 0), (30, 12), (30, 0), (50, 0))
    assert (boat.referee.fence_breaches, boat.result.score) == (1, 50)
