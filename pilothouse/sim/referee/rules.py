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
# Competition tasks that have no rule. A course may name them, and they are left out of it.
UNSCORED = (
    "scan_the_code",
    "entrance_gates",
    "obstacle_field",
    "docking",
    "detect_and_deliver",
    "ring_recovery",
    "pinger_search",
    "underwater_survey",
    "wildlife",
    "acoustic_perception",
    "acoustic_tracking",
    "scan_dock_deliver",
)
