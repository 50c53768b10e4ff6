from pilothouse.executive.tree import Status
from pilothouse.skills.motion.is_limping import IsLimping


def test_follows_what_the_drive_can_do(bench):
    bench.load(IsLimping)
    assert bench.tick() is Status.FAILURE
    bench.believe(vehicle=bench.world.vehicle._replace(limping=True))
    assert bench.tick() is Status.SUCCESS
