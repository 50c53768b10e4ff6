from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Status


class IsLimping(Check):
    """Succeeds if the boat cannot turn without being thrown sideways, as on one stern thruster."""

    def update(self) -> Status:
        return Status.SUCCESS if self.world.vehicle.limping else self.fail("it turns cleanly")
