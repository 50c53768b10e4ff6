"""VRX's two pinger tasks: reaching one, and keeping over one that moves."""

from pilothouse.executive.task import NotReady, Ready, Situation, Task
from pilothouse.skills.tasks import TREES
from pilothouse.world.schema import NonNegative, Positive, Settings


class PingerSettings(Settings):
    frequency_khz: Positive = 30.0
    depth: NonNegative | None = None
    patience: Positive = 30.0


class AcousticPerceptionSettings(PingerSettings):
    within: Positive = 1.5


class AcousticTrackingSettings(PingerSettings):
    pinger_speed: Positive = 1.6


def can_listen(situation: Situation[PingerSettings]) -> Ready | NotReady:
    if situation.world.gear.hydrophones_down is None:
        return NotReady("the boat carries no hydrophones", findable=False)
    duration = min(60.0, situation.time_left)
    return Ready(points=situation.points, duration=duration, reason="it starts by listening")


acoustic_perception = Task(
    name="acoustic_perception",
    tree=TREES / "acoustic_perception.xml",
    ready_check=can_listen,
    settings=AcousticPerceptionSettings,
    timeout=600.0,
)
acoustic_tracking = Task(
    name="acoustic_tracking",
    tree=TREES / "acoustic_tracking.xml",
    ready_check=can_listen,
    settings=AcousticTrackingSettings,
    timeout=172_800.0,
)
