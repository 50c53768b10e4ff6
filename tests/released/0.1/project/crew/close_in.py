"""A skill: a leaf of a tree that gives the helm an order."""

from pilothouse import Input, MappedObject, Output, Skill, Status, orders


class CloseIn(Skill):
    """Faces a buoy from close by, and gives its colour."""

    buoy = Input(MappedObject, "the buoy to look at")
    distance = Input(float, "metres from the buoy to the middle of the boat", default=8.0)
    color = Output(str, "the colour seen")

    def initialise(self) -> None:
        self.command(orders.StandOff(self.buoy.point, self.distance))

    def update(self) -> Status:
        status = self.order_status()
        if status is not Status.SUCCESS:
            return status
        seen = self.world.objects[self.buoy.id]
        if seen.color == "unknown":
            return self.fail("the buoy shows no colour")
        self.color = seen.color
        return Status.SUCCESS
