"""A tree on a simulated clock, with leaves that play a given run of results."""

from pilothouse.executive.tree import (
    SKIPPED,
    Action,
    Blackboard,
    Input,
    Palette,
    Status,
    parse_tree,
)
from pilothouse.world.clock import SimClock

RESULTS = {"S": Status.SUCCESS, "F": Status.FAILURE, "R": Status.RUNNING, "K": SKIPPED}
LETTERS = {status: letter for letter, status in RESULTS.items()}


class Play(Action):
    """Gives one letter of `results` a tick, and then keeps giving the last."""

    results = Input(str, "such as RRS")
    played = 0

    def update(self):
        self.context.append(self.name)
        letter = self.last = self.results[min(self.played, len(self.results) - 1)]
        self.played += 1
        return self.fail("as planned") if letter == "F" else RESULTS[letter]

    def terminate(self, new_status):
        if new_status is Status.INVALID and self.last == "R":
            self.context.append(f"halt:{self.name}")


def play(**leaves):
    return "".join(f'<Play name="{name}" results="{results}"/>' for name, results in leaves.items())


def document(body, extra="", version='BTCPP_format="4"'):
    """The body starts on line 2."""
    main = f'<BehaviorTree ID="Main">\n{body}</BehaviorTree>'
    return f'<root {version} main_tree_to_execute="Main">{main}{extra}</root>'


def palette_with(*node_classes):
    palette = Palette()
    for node_class in (Play, *node_classes):
        palette.add(node_class)
    return palette


class Rig:
    def __init__(self, body, *node_classes, extra="", version='BTCPP_format="4"', **keys):
        self.clock, self.events, self.errors, self.board = SimClock(), [], [], Blackboard()
        for key, value in keys.items():
            self.board[key] = value
        self.blueprint = parse_tree(
            document(body, extra, version),
            palette_with(*node_classes),
            given=dict.fromkeys(keys, object),
        )
        self.tree = self.blueprint.build(self.clock, self.board, self.events)
        self.tree.on_error = lambda node, error: self.errors.append((node.name, error))

    def run(self, ticks, period=0.1):
        """One letter for each tick's result."""
        letters = ""
        for _ in range(ticks):
            letters += LETTERS[self.tree.tick_exactly_once()]
            self.clock.advance(period)
        return letters

    def log(self):
        """What the leaves have done since the last look."""
        events = " ".join(self.events)
        self.events.clear()
        return events
