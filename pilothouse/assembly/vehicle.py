"""One boat's autonomy, wired to its devices. It cannot tell whether they are simulated."""

from pilothouse.assembly.judges_memory import JudgesMemory
from pilothouse.assembly.runner import Service
from pilothouse.control.autopilot import Autopilot
from pilothouse.control.payloads.deck import Deck
from pilothouse.control.planning.service import PlanningService
from pilothouse.drivers.interfaces import Devices
from pilothouse.executive.executive import Executive
from pilothouse.executive.mission import Mission
from pilothouse.perception.service import Perception
from pilothouse.world.beliefs import World, WorldModel
from pilothouse.world.clock import Clock
from pilothouse.world.events import Timeline
from pilothouse.world.geodesy import Origin
from pilothouse.world.vessel import Boat


class Vehicle:
    def __init__(
        self,
        boat: Boat,
        mission: Mission,
        origin: Origin,
        devices: Devices,
        clock: Clock,
        timeline: Timeline,
    ) -> None:
        self.origin = origin
        self.timeline = timeline
        self.judges_memory = JudgesMemory()
        self.model = WorldModel(World(mission.area, clock.now()))
        self.perception = Perception(boat, origin, devices, self.model, clock)
        self.planner = PlanningService()
        self.autopilot = Autopilot(boat, devices.thrusters, self.model, self.planner, timeline)
        self.deck = Deck(boat, self.autopilot, devices, self.model, timeline)
        self.executive = Executive(
            mission, self.model, self.deck, clock, timeline, self.perception.run_only
        )

    @property
    def services(self) -> list[Service]:
        """In the order that data flows."""
        return [self.perception, self.executive, self.deck, self.planner, self.autopilot]
