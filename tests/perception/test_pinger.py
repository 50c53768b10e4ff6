import math
import random

import pytest
import shapely

from pilothouse.perception.pinger import PingerFilter
from pilothouse.world.findings import Bearing, Cone
from pilothouse.world.geometry import Point

WATER, NOISE = shapely.box(0, 0, 40, 40), math.radians(3)


def hear(pinger, chance, time, here, there, echoes=0.1):
    bearing, dip = here.bearing_to(there), math.atan2(2.5, here.distance_to(there))
    bearing = chance.uniform(0, math.tau) if chance.random() < echoes else bearing
    noisy = (chance.gauss(angle, NOISE) for angle in (bearing, dip))
    pinger.take(Bearing(time, 30, here, 0.0, *noisy, NOISE))


@pytest.mark.parametrize("seed", range(10))
def test_bearings_from_three_places_find_it_though_the_first_is_an_echo(seed):
    chance, pinger = random.Random(seed), PingerFilter(WATER)
    there = Point(chance.uniform(3, 37), chance.uniform(3, 37))
    hear(pinger, chance, 0, Point(0, 20), there, echoes=1)
    for here in (Point(0, 20), there.moved(1, 10), there.moved(2.5, 8)):
        for _ in range(8):
            hear(pinger, chance, 0, here, there)
    assert pinger.place.distance_to(there) < min(1.0, 3 * pinger.spread)


def test_one_far_bearing_gives_a_line_and_not_a_place():
    pinger = PingerFilter(WATER)
    assert (pinger.place, pinger.spread) == (None, math.inf)
    hear(pinger, random.Random(0), 0, Point(-20, 20), Point(25, 20), echoes=0)
    assert pinger.spread > 8
    assert pinger.place.east == pytest.approx(20, abs=3)


def test_a_moving_pinger_is_followed():
    chance, pinger = random.Random(0), PingerFilter(WATER, depth=2.5, speed=1.5)
    for time in range(30):
        there = Point(5.0 + time, 20)
        hear(pinger, chance, time, there.moved(3.5, 5), there)
    assert pinger.place.distance_to(there) < 1.5
    assert pinger.velocity == pytest.approx((1, 0), abs=0.5)


@pytest.mark.parametrize("is_line", [False, True])
def test_both_sides_of_a_mirror_are_kept_until_the_boat_turns(is_line):
    pinger, there = PingerFilter(WATER, depth=4.0), Point(28, 24)

    def listen(here, axis):
        bearing, dip = here.bearing_to(there), math.atan2(4.0, here.distance_to(there))
        cone = Cone(axis, math.cos(dip) * math.cos(bearing - axis), 0.02) if is_line else None
        mirrored = Bearing(0, 30, here, 0.0, 2 * axis - bearing, 0.0 if is_line else dip, 0.02)
        for _ in range(5):
            pinger.take(mirrored._replace(others=(bearing,), cone=cone, dip_noise=0.05))

    listen(Point(20, 20), math.pi / 2)
    assert pinger.spread > 6
    listen(Point(22, 28), 0.3)
    listen(Point(31, 20), 1.0)
    assert pinger.place.distance_to(there) < 0.6
