"""Watches the boat's true motion for contacts, the fence, and each task's rule."""

import math
from collections.abc import Iterator
from typing import Any

import shapely

from pilothouse.sim.course import Course
from pilothouse.sim.elements import Dock, Pinger
from pilothouse.sim.referee.actions import Actions
from pilothouse.sim.referee.moment import Moment
from pilothouse.sim.referee.rule import Measure, Points
from pilothouse.sim.referee.scorer import Scorer, ask, scorer_for
from pilothouse.sim.referee.strictness import Strictness
from pilothouse.sim.scene import Scene
from pilothouse.world.area import Area
from pilothouse.world.errors import InputError
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.reports import JudgesOrder
from pilothouse.world.stored import restored
from pilothouse.world.vessel import Hull

CONTACTS_COUNT_ONCE_WITHIN = 3.0
# A corner can sweep through a buoy between two steps.
_POSES_CHECKED_A_STEP = 5


class Referee:
    def __init__(self, course: Course, hull: Hull, scene: Scene, timeline: Timeline) -> None:
        self._course = course
        self._hull = hull
        self._scene = scene
        self._timeline = timeline
        self._area = Area(tuple(map(Point._make, course.fence)))
        self._reach = math.hypot(hull.length, hull.beam) / 2
        info = course.info
        self._scorers = {name: scorer_for(rule, info) for name, rule in course.rules.items()}
        uses = [rule.task for rule in course.tasks]
        self._strict = {
            name: Strictness(ask(rule, rule.ordered_gates), uses.count(rule.task))
            for name, rule in course.rules.items()
            if course.strict
        }
        self._first = [self._scorers[name] for name in course.first_tasks]
        # What is scored by error or time is measured from the start, gates or no gates.
        self._always = {
            name: each
            for name, each in self._scorers.items()
            if each in self._first or isinstance(each.result(), Measure)
        }
        # For the boat, and not yet taken.
        self.orders: list[JudgesOrder] = []
        # Of the rules that went wrong, in that order.
        self.faults: list[InputError] = []
        self._docks = [(dock.id, dock.polygon, dock.polygon.bounds) for dock in scene.of(Dock)]
        self._pose = course.start.pose
        self._moment = self._moment_of(0.0, self._pose, False, Actions())
        self._clear_of_fence = (self._pose.point, 0.0)
        self.contacts: list[tuple[float, str, float, float]] = []
        self.fence_breaches = 0

    def join(self, pose: Pose) -> bool:
        """Takes up a real boat where it is, not at the start. False if that is out of bounds."""
        self._pose = pose
        return self._area.room_at(pose.point) > self._reach

    def watch(self, time: float, pose: Pose, actions: Actions | None = None) -> None:
        if self.fence_breaches:
            return
        before, self._pose = self._pose, pose
        contact = self._new_contact(time, before, pose)
        self._scene.note_boat(pose.point)
        self._moment = moment = self._moment_of(time, before, contact, actions or Actions())
        self._first = [each for each in self._first if _lacks_points(each)]
        for name, scorer in (self._always if self._first else self._scorers).items():
            strict = self._strict.get(name)
            if change := scorer.watch(strict.with_first_reports(moment) if strict else moment):
                self._timeline.note("referee", f"{name}: {change}")
            if foul := strict and strict.watch_gates(moment):
                self._timeline.note("referee", f"{name}: a penalty, for {foul}", warning=True)
        if self._outside_fence(pose):
            self.fence_breaches = 1
            for scorer in self._scorers.values():
                scorer.cut_short(moment)
            self._timeline.note("referee", "the hull left the fence; the run is over", warning=True)
        self._note_faults()

    def pingers(self) -> Iterator[tuple[Pinger, Point]]:
        """Every one that is sounding, and where it is."""
        for pinger in self._scene.of(Pinger):
            yield pinger, self._scene.where(pinger.id)
        for scorer in self._scorers.values():
            if own := scorer.pinger(self._moment):
                (north, east), khz = own
                moved = Pinger(id="gate", kind="pinger", north=north, east=east, frequency_khz=khz)
                yield moved, moved.point

    @property
    def fault(self) -> InputError | None:
        return self.faults[0] if self.faults else None

    @property
    def needs_full_time(self) -> bool:
        return any(each.rule.needs_full_time for each in self._scorers.values())

    def results(self) -> dict[str, Points | Measure]:
        """Of the tasks that have a scoring rule."""
        results = {name: scorer.result() for name, scorer in self._scorers.items()}
        for name, strict in self._strict.items():
            if isinstance(result := results[name], Points):
                results[name] = strict.less_penalties(result)
        self._note_faults()
        return {name: result for name, result in results.items() if result is not None}

    def total(self) -> Points:
        scored = [result for result in self.results().values() if isinstance(result, Points)]
        penalty = len(self.contacts) * self._course.contact_penalty
        earned = sum(points.score for points in scored)
        return Points(max(0.0, earned - penalty), sum(points.max_score for points in scored))

    def save(self) -> dict[str, Any]:
        return {
            "pose": self._pose,
            "contacts": self.contacts,
            "fence_breaches": self.fence_breaches,
            "tallies": {name: scorer.save() for name, scorer in self._scorers.items()},
            "attributes": self._scene.save(),
            "orders": list(self.orders),
            "strictness": {name: each.save() for name, each in self._strict.items()},
        }

    def restore(self, saved: dict[str, Any]) -> None:
        self._pose = restored(Pose, saved["pose"])
        self.contacts = restored(list[tuple[float, str, float, float]], saved["contacts"])
        self.fence_breaches = restored(int, saved["fence_breaches"])
        for name, tally in saved["tallies"].items():
            self._scorers[name].restore(tally)
        for name, strict in saved.get("strictness", {}).items():
            self._strict[name].restore(strict)
        if "attributes" in saved:
            self._scene.restore(saved["attributes"])
        self.orders[:] = restored(list[JudgesOrder], saved.get("orders", []))

    def _moment_of(self, time: float, before: Pose, contact: bool, actions: Actions) -> Moment:
        limit = self._course.time_limit
        return Moment(time, limit, before, self._pose, contact, self._scene, actions, self.orders)

    def _note_faults(self) -> None:
        for scorer in self._scorers.values():
            if scorer.fault and scorer.fault not in self.faults:
                self.faults.append(scorer.fault)
                self._timeline.note("referee", str(scorer.fault), warning=True)

    def _new_contact(self, time: float, before: Pose, pose: Pose) -> bool:
        if self.contacts and time - self.contacts[-1][0] <= CONTACTS_COUNT_ONCE_WITHIN:
            return False
        for name, place in self._touched(before, pose):
            self.contacts.append((time, name, *place))
            self._timeline.note("referee", f"contact with {name}", warning=True)
            return True
        return False

    def _touched(self, before: Pose, pose: Pose) -> Iterator[tuple[str, Point]]:
        reach = self._reach + before.point.distance_to(pose.point)
        for element, place in self._scene.near(pose.point, reach):
            if any(self._gap(each, place) <= element.size for each in _between(before, pose)):
                yield element.id, place
        for name, dock, (south, west, north, east) in self._docks:
            if (
                south - reach < pose.north < north + reach
                and west - reach < pose.east < east + reach
            ):
                hulls = shapely.polygons([self._outline(each) for each in _between(before, pose)])
                if shapely.intersects(dock, hulls).any():
                    touching = shapely.shortest_line(dock, shapely.Point(pose.point))
                    yield name, Point(*touching.coords[0])

    def _outline(self, pose: Pose) -> list[Point]:
        return [pose.to_world(*corner) for corner in self._hull.corners]

    def _gap(self, pose: Pose, place: Point) -> float:
        forward, right = pose.to_body(place)
        return math.hypot(
            max(0.0, abs(forward) - self._hull.length / 2),
            max(0.0, abs(right) - self._hull.beam / 2),
        )

    def _outside_fence(self, pose: Pose) -> bool:
        checked_at, slack = self._clear_of_fence
        if checked_at.distance_to(pose.point) < slack:
            return False
        outline = shapely.Polygon(self._outline(pose))
        self._clear_of_fence = (pose.point, self._area.room_at(pose.point) - self._reach)
        return not self._area.polygon.covers(outline)


def _lacks_points(scorer: Scorer) -> bool:
    result = scorer.result()
    return isinstance(result, Points) and result.score < result.max_score


def _between(start: Pose, end: Pose) -> list[Pose]:
    north, east = end.north - start.north, end.east - start.east
    turn = wrap(end.heading - start.heading)
    shares = (step / _POSES_CHECKED_A_STEP for step in range(1, _POSES_CHECKED_A_STEP + 1))
    return [
        Pose(start.north + share * north, start.east + share * east, start.heading + share * turn)
        for share in shares
    ]
