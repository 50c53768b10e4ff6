"""VRX's station keeping and wayfinding, both scored by pose error."""

import math
from typing import Annotated, Any

from pydantic import Field

from pilothouse.sim.referee.rule import Layout, Measure, Moment, Rule, TaskSpec
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.schema import Place
from pilothouse.world.yamlfile import KeyPath


def pose_error(pose: Pose, goal: Pose) -> float:
    """Distance, plus heading error in radians that counts for less the further away it is."""
    distance = pose.point.distance_to(goal.point)
    return distance + math.pow(0.75, distance) * abs(wrap(pose.heading - goal.heading))


class StationKeepingSpec(TaskSpec):
    goal: Place

    def places(self, layout: Layout) -> dict[KeyPath, Point]:
        return {("goal",): self.goal.pose.point}

    def briefing(self, layout: Layout) -> dict[str, Any]:
        return {"task": self.task, "settings": {"goal": self.goal.model_dump()}}

    def rule(self, layout: Layout) -> Rule:
        return StationKeepingRule(self.goal.pose)


class StationKeepingRule(Rule):
    needs_full_time = True

    def __init__(self, goal: Pose) -> None:
        self._goal = goal
        self.tally = {"total": 0.0, "steps": 0}

    def watch(self, moment: Moment) -> None:
        self.tally["total"] += pose_error(moment.pose, self._goal)
        self.tally["steps"] += 1

    def cut_short(self, moment: Moment, time_limit: float) -> None:
        """The rest of the time counts as spent where the run ended."""
        steps_left = self.tally["steps"] * moment.share_left(time_limit)
        self.tally["total"] += steps_left * pose_error(moment.pose, self._goal)
        self.tally["steps"] += steps_left

    def result(self) -> Measure:
        steps = self.tally["steps"]
        return Measure("mean_pose_error", self.tally["total"] / steps if steps else math.inf)


class WayfindingSpec(TaskSpec):
    waypoints: Annotated[tuple[Place, ...], Field(min_length=1, max_length=100)]

    def places(self, layout: Layout) -> dict[KeyPath, Point]:
        return {("waypoints", index): each.pose.point for index, each in enumerate(self.waypoints)}

    def briefing(self, layout: Layout) -> dict[str, Any]:
        waypoints = [waypoint.model_dump() for waypoint in self.waypoints]
        return {"task": self.task, "settings": {"waypoints": waypoints}}

    def rule(self, layout: Layout) -> Rule:
        return WayfindingRule([waypoint.pose for waypoint in self.waypoints])


class WayfindingRule(Rule):
    def __init__(self, waypoints: list[Pose]) -> None:
        self._waypoints = waypoints
        self.tally = {}

    def watch(self, moment: Moment) -> None:
        errors = [pose_error(moment.pose, waypoint) for waypoint in self._waypoints]
        self.tally["least"] = list(map(min, errors, self.tally.get("least", errors)))

    def result(self) -> Measure:
        least = self.tally.get("least", [math.inf])
        return Measure("mean_pose_error", sum(least) / len(least))
