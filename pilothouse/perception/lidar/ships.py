"""Picks out the large clusters that are under way, so that they are not mapped as structures."""

from collections import deque

import numpy as np

from pilothouse.perception.lidar import clusters as cluster
from pilothouse.perception.lidar.candidates import Flags
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Point

_LONGEST = 20.0
# Part of a dock can seem to move as a beam slides over it. Nothing tall does.
_LEAST_TALL_SHARE = 0.15
_SIGHTINGS = 20
_SLOWEST, _SLOWEST_ONCE_MOVING = 0.5, 0.2
# As shares of its length: how far it may jump, and how far it may stray from a steady course.
_MOST_JUMP, _MOST_STRAY = 0.3, 0.06
_FORGET_AFTER = 1.0


class _Ship:
    def __init__(self) -> None:
        # Time, north, east and length; then the north and east of its tall part.
        self.sightings: deque[tuple[float, ...]] = deque(maxlen=_SIGHTINGS)
        self.count = 0
        self.moving = False

    def see(self, time: float, place: Point, length: float, top: Point) -> None:
        self.sightings.append((time, *place, length, *top))
        self.count += 1
        if len(self.sightings) < _SIGHTINGS:
            return
        offsets = np.array(self.sightings)
        offsets -= offsets.mean(axis=0)
        times, rest = offsets[:, 0], offsets[:, 1:]
        rates = times @ rest / (times @ times)
        speed, stray = np.hypot(*rates[:2]), (rest - np.outer(times, rates)).std(axis=0).max()
        if self.moving:
            self.moving = bool(speed > _SLOWEST_ONCE_MOVING)
        else:
            # A wall that is coming into view grows twice as fast as its middle moves.
            steady = stray < _MOST_STRAY * length and abs(rates[2]) < speed / 2
            # As a beam slides over a dock, the placard that stands on it stays put.
            in_one_piece = np.hypot(*(rates[3:] - rates[:2])) < speed / 2
            self.moving = bool(speed > _SLOWEST and steady and in_one_piece)


class Ships:
    def __init__(self, reach: float) -> None:
        self._reach = reach
        self._ships: list[_Ship] = []
        # Discs where a ship was taken for a structure, before it was seen to move.
        self.wakes: list[tuple[Point, float]] = []

    def under_way(self, rows: Floats, large: Flags, here: Point, time: float) -> Flags:
        self._ships = [each for each in self._ships if time - each.sightings[-1][0] < _FORGET_AFTER]
        moving = np.zeros_like(large)
        tall = rows[:, cluster.TALL] > _LEAST_TALL_SHARE * rows[:, cluster.COUNT]
        for index in np.flatnonzero(large & tall & (rows[:, cluster.EXTENT] < _LONGEST)):
            north, east, length = rows[index, cluster.MIDDLE_NORTH : cluster.EXTENT + 1].tolist()
            place = Point(north, east)
            # The horizon cuts a wall at a point that moves with the boat.
            if here.distance_to(place) + length / 2 < self._reach - 1:
                ship = self._ship_at(place, length, time)
                was_moving = ship.moving
                ship.see(
                    time,
                    place,
                    length,
                    Point(*rows[index, cluster.TALL_NORTH : cluster.TALL_EAST + 1]),
                )
                moving[index] = ship.moving
                # What lay still for long may have lain at a dock, which must stay on the map.
                if ship.moving and not was_moving and ship.count < 2 * _SIGHTINGS:
                    self.wakes += [
                        (Point(n, e), 0.7 * size) for _, n, e, size, *_ in ship.sightings
                    ]
        # A cabin can be a cluster of its own.
        for index in np.flatnonzero(moving):
            longer = moving & (rows[:, cluster.EXTENT] > rows[index, cluster.EXTENT])
            moving[index] = not aboard(rows, longer)[index]
        return moving

    def _ship_at(self, place: Point, length: float, time: float) -> _Ship:
        for ship in self._ships:
            seen, north, east, *_ = ship.sightings[-1]
            if seen < time and place.distance_to(Point(north, east)) < _MOST_JUMP * length:
                return ship
        self._ships.append(_Ship())
        return self._ships[-1]


def aboard(rows: Floats, ships: Flags) -> Flags:
    """The ships' clusters, and those of their cabins and masts."""
    parts = ships.copy()
    for north, east, length in rows[ships, cluster.MIDDLE_NORTH : cluster.EXTENT + 1]:
        offsets = rows[:, cluster.MEAN_NORTH : cluster.MEAN_EAST + 1] - (north, east)
        parts |= np.hypot(*offsets.T) < 0.6 * length
    return parts
