from pilothouse.executive.skill import Skill
from pilothouse.executive.tree import Input, Status
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.messages import DARK, PANEL_SERVICE, UNKNOWN

# A single lit reading may be a glint.
_LIT_READINGS = 4


class WatchForLight(Skill):
    """Succeeds when an object shows a light, and fails when it has stayed dark in plain view.

    It does not steer. While the camera is silent it can tell neither, and keeps running.
    """

    tower = Input(MappedObject, "what may be a light tower")
    seconds = Input(float, "how long a working one could stay dark", default=5.0)

    def initialise(self) -> None:
        self._lit, self._dark_for, self._read_to = 0, 0.0, self.world.time

    def update(self) -> Status:
        world, since = self.world, self._read_to
        tower, self._read_to = world.objects.get(self.tower.id, self.tower), world.time
        self._lit += sum(
            flash.time > since
            and flash.color not in (DARK, UNKNOWN)
            and flash.place.distance_to(tower.point) < tower.radius + 1
            for flash in world.flashes
        )
        if self._lit >= _LIT_READINGS:
            return Status.SUCCESS
        if world.silence(PANEL_SERVICE) < 1 and world.sight.reads_sign(
            world.motion.pose, tower.point
        ):
            self._dark_for += world.time - since
        return self.fail("it shows no light") if self._dark_for >= self.seconds else Status.RUNNING
