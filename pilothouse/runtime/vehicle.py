"""One boat's autonomy, wired to its devices. It cannot tell whether they are simulated."""

from collections.abc import Callable

from pilothouse.control.autopilot import Autopilot
from pilothouse.control.drive_response import DriveResponse
from pilothouse.control.payloads.manager import PayloadManager
from pilothouse.control.planning.service import PlanningService
from pilothouse.drivers.interfaces import Devices
from pilothouse.executive.executive import Executive
from pilothouse.executive.mission import Mission
from pilothouse.perception.pipelines import Pipelines
from pilothouse.perception.service import Perception
from pilothouse.runtime.interventions import Intervention, Tune
from pilothouse.runtime.judges.saved_state import SavedJudgesState
from pilothouse.runtime.plugins.library import Library
from pilothouse.runtime.runner import Service
from pilothouse.world.beliefs import World, WorldModel
from pilothouse.world.clock import Clock
from pilothouse.world.errors import InputError
from pilothouse.world.events import Timeline
from pilothouse.world.geodesy import Origin
from pilothouse.world.messages import Posture
from pilothouse.world.vessel import Boat
from pilothouse.world.watchdog.watchdog import Watchdog
from pilothouse.world.wiring.devices import Mavlink


class Vehicle:
    rate = 10.0

    def __init__(
        self,
        boat: Boat,
        mission: Mission,
        origin: Origin,
        library: Library,
        devices: Devices,
        clock: Clock,
        timeline: Timeline,
        watchdog: Watchdog,
        pipelines: Pipelines | None = None,
        planner: PlanningService | None = None,
    ) -> None:
        self.origin = origin
        self.library = library
        self.timeline = timeline
        self.judges_state = SavedJudgesState()
        # Of the plugins' payloads and services that went wrong, in that order.
        self.faults: list[InputError] = []
        parts, on_fault = library.devices, self._note_fault
        self.model = WorldModel(World(mission.area, clock.now()))
        drive = DriveResponse(boat, devices.thrusters, devices.gyro, self.model)
        devices = devices.swapping({"thrusters": drive, "gyro": drive})
        self.perception = Perception(
            boat,
            origin,
            devices,
            self.model,
            clock,
            pipelines,
            library.kinds,
            parts.services.values(),
            on_fault,
            lambda text: timeline.note("perception", text, warning=True),
        )
        self.planner = planner or PlanningService()
        self.autopilot = Autopilot(
            boat, drive, self.model, self.planner, timeline, devices.velocity_output
        )
        self.helm = PayloadManager(
            boat, self.autopilot, devices, self.model, timeline, parts.payloads, on_fault
        )
        self.executive = Executive(
            mission, self.model, self.helm, clock, timeline, self.perception.run_only
        )
        self.executive.see_hand_backs = {e.label for e in boat.devices if isinstance(e, Mavlink)}
        self.intervention_listeners: list[Callable[[Intervention], None]] = []
        self._watchdog = watchdog
        watchdog.listeners.append(self.note_intervention)
        self._switchgear = devices.switchgear

    @property
    def services(self) -> list[Service]:
        """In the order that data flows."""
        services: list[Service] = [self.perception, self.executive, self.helm, self.planner]
        return [self._watchdog, *services, self.autopilot, *[self] * bool(self._switchgear)]

    def step(self) -> None:
        if self._switchgear:
            mode = self.executive.supervisor.mode
            self._switchgear.command(Posture(self.model.now.time, self.helm.stepped_armed, mode))

    def tune(self, gain: str, multiple: float) -> None:
        self.autopilot.tune(gain, multiple)
        self.note_intervention(Tune(gain, multiple))

    def note_intervention(self, change: Intervention) -> None:
        for listener in self.intervention_listeners:
            listener(change)

    def _note_fault(self, fault: InputError) -> None:
        self.faults.append(fault)
        self.timeline.note("plugin", str(fault), warning=True)
