"""A simulated run: the simulator and one vehicle, stepped together."""

from array import array
from collections.abc import Callable, Iterator
from typing import Any, Protocol, TextIO

from pilothouse.assembly.motion_log import MotionLog
from pilothouse.assembly.runner import LockstepRunner
from pilothouse.assembly.scenario import Scenario
from pilothouse.assembly.uploads import Uploads
from pilothouse.assembly.vehicle import Vehicle
from pilothouse.executive.commands import Start
from pilothouse.sim.simulator import Simulator
from pilothouse.world.clock import SimClock
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Pose

# After the mission the boat is still under way, and could yet hit something.
_SECONDS_TO_STOP = 4.0


class Durable(Protocol):
    def save(self) -> dict[str, Any]: ...

    def restore(self, saved: dict[str, Any]) -> None: ...


class Simulation:
    def __init__(
        self, scenario: Scenario, start_time: float = 0.0, motion_log: TextIO | None = None
    ) -> None:
        self.scenario = scenario
        self.clock = clock = SimClock(start_time)
        self.timeline = timeline = Timeline(clock)
        course, boat = scenario.course, scenario.boat
        self.simulator = Simulator(
            course, boat, clock, timeline, scenario.seed, scenario.faults, raw=scenario.raw
        )
        logs = [MotionLog(boat, self.simulator.devices, motion_log)] if motion_log else []
        devices = logs[0].devices if logs else self.simulator.devices
        self.vehicle = Vehicle(boat, scenario.mission, course.origin, devices, clock, timeline)
        self.executive = self.vehicle.executive
        self.uploads = Uploads(scenario, self.executive, timeline)
        self._runner = LockstepRunner(clock, [self.simulator, *self.vehicle.services, *logs])
        self._busy_at = start_time
        # Time, north, east and heading at every step, packed: ten hours take 12 MB.
        self.trail = array("d")
        self.after_step: list[Callable[[], None]] = []

    @property
    def sections(self) -> dict[str, Durable]:
        """What the journal keeps."""
        return {
            # First, as a new mission starts its tasks' records afresh.
            "uploads": self.uploads,
            "simulator": self.simulator,
            "map": self.vehicle.perception,
            "facts": self.executive.facts,
            "executive": self.executive,
            "judges": self.vehicle.judges_memory,
        }

    @property
    def over(self) -> bool:
        referee, now = self.simulator.referee, self.clock.now()
        if referee.fence_breaches or now >= self.scenario.course.time_limit:
            return True
        return now - self._busy_at >= _SECONDS_TO_STOP and not referee.needs_full_time

    def step(self) -> None:
        self._runner.step()
        now = self.clock.now()
        if not self.trail or now > self.trail[-4]:
            self.trail.extend((now, *self.simulator.hull.motion.pose))
        if not self.executive.at_rest:
            self._busy_at = now
        for listener in self.after_step:
            listener()

    def run(self) -> None:
        """Starts the mission, and steps until the run is over."""
        if self.executive.time_left > 0:  # A resumed run may already have had all its time.
            self.executive.submit(Start())
        self.step()
        while not self.over:
            self.step()

    def track(self) -> Iterator[tuple[float, Pose]]:
        for index in range(0, len(self.trail), 4):
            yield self.trail[index], Pose(*self.trail[index + 1 : index + 4])
