"""The tasks that the referee can score."""

from pilothouse.sim.referee.follow_path import FollowPathSpec
from pilothouse.sim.referee.navigation_gates import NavigationGatesSpec
from pilothouse.sim.referee.pose_tasks import StationKeepingSpec, WayfindingSpec
from pilothouse.sim.referee.rule import TaskSpec

SPECS: dict[str, type[TaskSpec]] = {
    "navigation_gates": NavigationGatesSpec,
    "follow_path": FollowPathSpec,
    "station_keeping": StationKeepingSpec,
    "wayfinding": WayfindingSpec,
}
