"""VRX's two pinger tasks: reaching one quickly, and keeping over one that moves."""

import math
from typing import Any

from pilothouse.sim.elements import Pinger
from pilothouse.sim.referee.rule import Layout, Measure, Moment, Rule, TaskSpec
from pilothouse.world.geometry import Point
from pilothouse.world.schema import FieldError, Name, NonNegative, Positive
from pilothouse.world.yamlfile import KeyPath


class PingerSpec(TaskSpec):
    pinger: Name

    def check(self, layout: Layout) -> None:
        layout.get(Pinger, self.pinger, "pinger")

    def places(self, layout: Layout) -> dict[KeyPath, Point]:
        return {("pinger",): layout.get(Pinger, self.pinger).point}

    def briefing(self, layout: Layout) -> dict[str, Any]:
        pinger = layout.get(Pinger, self.pinger)
        settings = {"frequency_khz": pinger.frequency_khz, "depth": pinger.depth}
        return {"task": self.task, "settings": settings}


class AcousticPerceptionSpec(PingerSpec):
    tolerance: Positive = 3.0

    def check(self, layout: Layout) -> None:
        if layout.get(Pinger, self.pinger, "pinger").depth >= self.tolerance:
            raise FieldError("the pinger lies deeper than 'tolerance', out of reach", "pinger")

    def rule(self, layout: Layout) -> Rule:
        return AcousticPerceptionRule(self, layout)


class AcousticPerceptionRule(Rule):
    def __init__(self, spec: AcousticPerceptionSpec, layout: Layout) -> None:
        self._spec = spec
        self._depth = layout.get(Pinger, spec.pinger).depth
        self._time_limit = layout.time_limit
        self.tally = {}

    def watch(self, moment: Moment) -> str | None:
        level = moment.scene.where(self._spec.pinger).distance_to(moment.pose.point)
        if self.tally or math.hypot(level, self._depth) > self._spec.tolerance:
            return None
        self.tally["reached_at"] = moment.time
        return "the pinger reached"

    def result(self) -> Measure:
        return Measure("seconds", self.tally.get("reached_at", self._time_limit))


class AcousticTrackingSpec(PingerSpec):
    contact_penalty: NonNegative = 1.0

    def rule(self, layout: Layout) -> Rule:
        return AcousticTrackingRule(self)


class AcousticTrackingRule(Rule):
    needs_full_time = True

    def __init__(self, spec: AcousticTrackingSpec) -> None:
        self._spec = spec
        self.tally = {"total": 0.0, "steps": 0, "contacts": 0}

    def watch(self, moment: Moment) -> None:
        self.tally["total"] += self._distance(moment)
        self.tally["steps"] += 1
        self.tally["contacts"] += moment.new_contact

    def cut_short(self, moment: Moment, time_limit: float) -> None:
        steps_left = self.tally["steps"] * moment.share_left(time_limit)
        self.tally["total"] += steps_left * self._distance(moment)
        self.tally["steps"] += steps_left

    def _distance(self, moment: Moment) -> float:
        return moment.scene.where(self._spec.pinger).distance_to(moment.pose.point)

    def result(self) -> Measure:
        tally = self.tally
        mean = tally["total"] / tally["steps"] if tally["steps"] else math.inf
        return Measure("mean_distance", mean + tally["contacts"] * self._spec.contact_penalty)
