"""What every run has, whether its boat is simulated, real or replayed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol

from pilothouse.assembly.runner import Pacer, Service
from pilothouse.assembly.scenario import Scenario
from pilothouse.assembly.trail import Trail, poses_of
from pilothouse.assembly.uploads import Uploads
from pilothouse.assembly.vehicle import Vehicle
from pilothouse.control.planning.service import PlanningService
from pilothouse.drivers.interfaces import Devices
from pilothouse.drivers.mailbox import Mailbox
from pilothouse.perception.pipelines import Pipelines, standing_in
from pilothouse.sim.referee.referee import Referee
from pilothouse.world.clock import SimClock, WallClock
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Pose
from pilothouse.world.messages import Condition, ObjectList

if TYPE_CHECKING:
    from pilothouse.assembly.logs.witness import Witness

_MOST_LISTS_WAITING = 20


class Durable(Protocol):
    def save(self) -> dict[str, Any]: ...

    def restore(self, saved: dict[str, Any]) -> None: ...


class Outing(ABC):
    """The clock stands still during a step, on a real boat too, so that a log can repeat it."""

    def __init__(self, scenario: Scenario, start_time: float) -> None:
        self.scenario = scenario
        self.clock = SimClock(start_time)
        self.timeline = Timeline(self.clock)
        self.referee: Referee | None = None
        self.trail = Trail()
        self.after_step: list[Callable[[], None]] = []
        # How its devices, services and log are. Any thread may read it.
        self.conditions: Sequence[Condition] = ()
        # Lists of objects that come by other ways than a driver, from any thread.
        self.told = Mailbox[ObjectList](_MOST_LISTS_WAITING)

    def _fit_out(
        self,
        devices: Devices,
        pipelines: Pipelines | None,
        witness: "Witness | None",
        planner: PlanningService | None = None,
    ) -> Sequence[Service]:
        """Builds the vehicle, and gives what must be stepped for it."""
        scenario = self.scenario
        devices = self._augmented(standing_in(pipelines, devices) if pipelines else devices)
        devices = replace(devices, object_lists=(*devices.object_lists, self.told))
        self.vehicle = Vehicle(
            scenario.boat,
            scenario.mission,
            scenario.course.origin,
            witness.tap(devices) if witness else devices,
            self.clock,
            self.timeline,
            pipelines,
            planner,
        )
        self.executive = self.vehicle.executive
        self.uploads = Uploads(scenario, self.vehicle)
        return witness.watch(self) if witness else self.vehicle.services

    def _augmented(self, devices: Devices) -> Devices:
        return devices

    @property
    def sections(self) -> dict[str, Durable]:
        """What the journal keeps."""
        return {
            # First, as a new mission starts its tasks' records afresh.
            "uploads": self.uploads,
            "map": self.vehicle.perception,
            "facts": self.executive.facts,
            "executive": self.executive,
            "judges": self.vehicle.judges_memory,
        }

    def step(self) -> None:
        pose, now = self._advance(), self.clock.now()
        if pose and now > self.trail.last_time:
            self.trail.extend((now, *pose))
        for listener in self.after_step:
            listener()

    @abstractmethod
    def _advance(self) -> Pose | None:
        """Steps every service. Gives the boat's pose, as truly as it is known."""

    def pacer(self, speed: float) -> Callable[[], float]:
        """For a live run: before each step, it gives the wall seconds to wait."""
        return Pacer(WallClock(), 1 / self.executive.rate / speed).until_due

    def halt(self, *, for_good: bool = False) -> None:  # noqa: B027
        """Stops real thrusters at once, from any thread."""

    def heard_from_shore(self) -> None:  # noqa: B027
        """A client of the station has spoken, which shows a real boat that its link is up."""

    def track(self) -> Iterator[tuple[float, Pose]]:
        return poses_of(self.trail.since())
