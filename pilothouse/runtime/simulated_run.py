"""A simulated run: the simulator and one vehicle, stepped together."""

import time
from typing import TYPE_CHECKING, Any, TextIO

from pilothouse.executive.commands import Start
from pilothouse.perception.pipelines import LocalPipelines
from pilothouse.runtime.motion_log import MotionLog
from pilothouse.runtime.results import report
from pilothouse.runtime.run import Journalled, Run
from pilothouse.runtime.runner import LockstepRunner
from pilothouse.runtime.scenario import Scenario
from pilothouse.sim.simulator import Simulator
from pilothouse.world.errors import InputError
from pilothouse.world.geometry import Pose
from pilothouse.world.watchdog.calls import StuckError

if TYPE_CHECKING:
    from pilothouse.runtime.logs.recorder import Recorder

# After the mission the boat is still under way, and could yet hit something.
_SECONDS_TO_STOP = 4.0


class SimulatedRun(Run):
    def __init__(
        self,
        scenario: Scenario,
        start_time: float = 0.0,
        motion_log: TextIO | None = None,
        recorder: "Recorder | None" = None,
    ) -> None:
        super().__init__(scenario, start_time)
        course, boat = scenario.course, scenario.boat
        with self.watchdog.overseeing():
            self.simulator = Simulator(
                course,
                scenario.simulated_boat,
                self.clock,
                self.timeline,
                scenario.seed,
                scenario.faults,
                raw=scenario.raw,
                twins=scenario.library.devices.twins,
            )
        self.referee = self.simulator.referee
        logs = [MotionLog(boat, self.simulator.devices, motion_log)] if motion_log else []
        devices = logs[0].devices if logs else self.simulator.devices
        devices = recorder.tap_raw(devices) if recorder else devices
        with self.watchdog.overseeing():
            self.pipelines = pipelines = LocalPipelines(
                boat,
                devices.sweeps,
                devices.frames,
                devices.sound,
                scenario.library.devices.frame_services,
            )
        services = self._build_vehicle(devices, pipelines, recorder)
        self._runner = LockstepRunner(self.clock, [self.simulator, *services, *logs])
        self._busy_at = start_time

    @property
    def sections(self) -> dict[str, Journalled]:
        return super().sections | {"simulator": self.simulator, "twins": self.simulator.twins}

    @property
    def fault(self) -> InputError | None:
        """What a plugin's part has raised. One that was stuck does not end the run."""
        for fault in self.faults:
            if not isinstance(fault, StuckError):
                return fault
        return None

    @property
    def faults(self) -> list[InputError]:
        return [*self.simulator.twins.faults, *super().faults]

    @property
    def over(self) -> bool:
        referee, now = self.simulator.referee, self.clock.now()
        if self.fault or referee.fence_breaches or now >= self.scenario.course.time_limit:
            return True
        return now - self._busy_at >= _SECONDS_TO_STOP and not referee.needs_full_time

    def sail(self) -> dict[str, Any]:
        """Starts the mission, steps until the run is over, and gives the result.

        Raises InputError if a plugin's part goes wrong, as the score would then mean nothing.
        """
        started = time.perf_counter()
        if self.executive.time_left > 0:  # A resumed run may already have had all its time.
            self.executive.submit(Start())
        self.step()
        while not self.over:
            self.step()
        result = report(self, time.perf_counter() - started)
        if fault := self.fault:
            raise fault
        return result

    def moor(self) -> None:
        """Until it is first asked to move. With no thrust, it would drift off before that."""

        def cast_off() -> None:
            self.simulator.moored &= self.executive.state in ("idle", "killed")

        self.simulator.moored = True
        self.after_step.append(cast_off)

    def _advance(self) -> Pose:
        self._runner.step()
        if not self.executive.at_rest:
            self._busy_at = self.clock.now()
        return self.simulator.hull.motion.pose
