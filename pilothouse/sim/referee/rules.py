"""The tasks that the referee can score."""

from pilothouse.sim.referee.acoustic_tasks import AcousticPerceptionSpec, AcousticTrackingSpec
from pilothouse.sim.referee.detect_and_deliver import DetectAndDeliverSpec
from pilothouse.sim.referee.docking import DockingSpec
from pilothouse.sim.referee.entrance_gates import EntranceGatesSpec
from pilothouse.sim.referee.follow_path import FollowPathSpec
from pilothouse.sim.referee.navigation_gates import NavigationGatesSpec
from pilothouse.sim.referee.obstacle_field import ObstacleFieldSpec
from pilothouse.sim.referee.pinger_search import PingerSearchSpec
from pilothouse.sim.referee.pose_tasks import StationKeepingSpec, WayfindingSpec
from pilothouse.sim.referee.ring_recovery import RingRecoverySpec
from pilothouse.sim.referee.rule import TaskSpec
from pilothouse.sim.referee.scan_dock_deliver import ScanDockDeliverSpec
from pilothouse.sim.referee.scan_the_code import ScanTheCodeSpec
from pilothouse.sim.referee.underwater_survey import UnderwaterSurveySpec
from pilothouse.sim.referee.wildlife import WildlifeSpec

OPENING_TASK = "navigation_gates"
SPECS: dict[str, type[TaskSpec]] = {
    "navigation_gates": NavigationGatesSpec,
    "scan_the_code": ScanTheCodeSpec,
    "entrance_gates": EntranceGatesSpec,
    "obstacle_field": ObstacleFieldSpec,
    "docking": DockingSpec,
    "detect_and_deliver": DetectAndDeliverSpec,
    "ring_recovery": RingRecoverySpec,
    "pinger_search": PingerSearchSpec,
    "underwater_survey": UnderwaterSurveySpec,
    "follow_path": FollowPathSpec,
    "station_keeping": StationKeepingSpec,
    "wayfinding": WayfindingSpec,
    "wildlife": WildlifeSpec,
    "acoustic_perception": AcousticPerceptionSpec,
    "acoustic_tracking": AcousticTrackingSpec,
    "scan_dock_deliver": ScanDockDeliverSpec,
}
