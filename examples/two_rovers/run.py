"""Two executives in one process, each with its own mission, driving something that is no boat."""

from collections.abc import Sequence
from pathlib import Path

from pilothouse import (
    Executive,
    Line,
    Motion,
    SimClock,
    Timeline,
    World,
    WorldModel,
    commands,
    load_mission,
    orders,
)

STEP = 0.1


class Rover:
    """A helm for the executive to give orders to. It drives straight at each waypoint."""

    def __init__(self, name: str, clock: SimClock) -> None:
        mission = load_mission(Path(__file__).with_name(f"{name}.yaml"))
        self.name, self.clock = name, clock
        self.model = WorldModel(World(mission.area))
        self.handles: list[orders.Handle] = []
        self.armed = False
        timeline = Timeline(clock)
        timeline.listeners.append(lambda event: print(f"{event.time:5.1f} {name}: {event.text}"))
        self.executive = Executive(mission, self.model, self, clock, timeline)

    def give(self, order: orders.Order, weights: orders.VoteWeights | None = None) -> orders.Handle:
        self.handles.append(orders.Handle(order, weights))
        return self.handles[-1]

    def arm(self, armed: bool) -> None:
        self.armed = armed

    def keep_clear(self, lines: Sequence[Line]) -> None:
        pass

    def step(self) -> None:
        self.handles = [handle for handle in self.handles if not handle.released]
        live = [handle for handle in self.handles if not handle.suspended]
        here = self.model.now.motion.point
        if self.armed and live and isinstance(order := live[-1].order, orders.Waypoint):
            here = here.moved(here.bearing_to(order.to), min(2 * STEP, here.distance_to(order.to)))
            if here.distance_to(order.to) < 0.01:
                live[-1].progress = orders.Progress.ARRIVED
        self.model.update(time=self.clock.now(), motion=Motion(*here))
        self.executive.step()


def main() -> None:
    clock = SimClock()
    rovers = [Rover("scout", clock), Rover("porter", clock)]
    for rover in rovers:
        rover.executive.submit(commands.Start())
    while clock.now() == 0 or not all(rover.executive.at_rest for rover in rovers):
        for rover in rovers:
            rover.step()
        clock.advance(STEP)
    for rover in rovers:
        print(f"{rover.name} ends at {rover.model.now.motion.point}")


if __name__ == "__main__":
    main()
