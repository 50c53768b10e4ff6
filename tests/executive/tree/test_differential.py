"""Ticks random trees here and in BehaviorTree.CPP, and compares everything that can be seen."""

import itertools

import behaviortreepy as cpp
import pytest

from pilothouse.executive.tree import Action, Blackboard, Condition, Palette, Status, parse_tree
from pilothouse.executive.tree.status import Outcome
from pilothouse.world.clock import SimClock
from tests.executive.tree.random_trees import NUMBERS, RandomTree, element

TICKS = 12
TREES_A_BATCH = 500
BATCHES = 5
START = {"a": 0.0, "b": 1.0, "c": 2.0, "word": "red"}


class Leaves:
    """Plays the leaves' planned results, and logs each start, tick and halt."""

    def __init__(self, plans):
        self.log = []
        self.results = {name: itertools.cycle(plan) for name, plan in plans.items()}

    def tick(self, name):
        self.log.append(f"tick {name}")
        return next(self.results[name])

    def start(self, name):
        self.log.append(f"start {name}")
        return "RUNNING"

    def halt(self, name):
        self.log.append(f"halt {name}")


class Instant(Condition):
    def update(self):
        return Status[self.context.tick(self.name)]


class Slow(Action):
    def initialise(self):
        self.starting = True

    def update(self):
        play = self.context.start if self.starting else self.context.tick
        self.starting = False
        return Status[play(self.name)]

    def terminate(self, new_status):
        if new_status is Status.INVALID:
            self.context.halt(self.name)


def our_ticks(case, reticks):
    palette = Palette()
    palette.add(Instant)
    palette.add(Slow)
    board = Blackboard()
    for key, value in START.items():
        board[key] = value
    given = {scope + key: object for key in START for scope in ("", "@")}
    leaves = Leaves(case.plans)
    tree = parse_tree(case.xml, palette, given=given).build(SimClock(), board, leaves)
    while True:
        leaves.log = []
        status = tree.tick() if reticks else tree.tick_exactly_once()
        yield Outcome(status).name, leaves.log, [board[key] for key in START]


def run_leaf(tag, attributes, board=None):
    body = element("BehaviorTree", {"ID": "Setup"}, [element(tag, attributes)])
    xml = element("root", {"BTCPP_format": 4}, [body])
    tree = cpp.BehaviorTreeFactory().create_tree_from_text(xml, board)
    tree.tick_once()
    return tree.root_blackboard()


def their_ticks(case, reticks):
    leaves = Leaves(case.plans)
    statuses = cpp.NodeStatus.__members__
    factory = cpp.BehaviorTreeFactory()
    factory.register_simple_condition("Instant", lambda node: statuses[leaves.tick(node.name())])
    factory.register_simple_stateful_action(
        "Slow",
        lambda node: statuses[leaves.start(node.name())],
        lambda node: statuses[leaves.tick(node.name())],
        lambda node: leaves.halt(node.name()),
    )
    # 4.8.2's SetBlackboard empties a key that something else created.
    board = run_leaf("SetBlackboard", {"output_key": "word", "value": START["word"]})
    tree = factory.create_tree_from_text(case.xml, board)
    # A script, because set_double refuses a key that a Switch has declared as text.
    run_leaf("Script", {"code": "; ".join(f"{key} := {START[key]}" for key in NUMBERS)}, board)
    while True:
        leaves.log = []
        try:
            status = tree.tick_once() if reticks else tree.tick_exactly_once()
        except RuntimeError as error:
            # Where it raises we fail the node, so the comparison ends here.
            if "Something unexpected" in str(error) or "status to IDLE" in str(error):
                return
            raise
        values = [*(board.get_double(key) for key in NUMBERS), board.get_string("word")]
        yield status.name, list(leaves.log), values


def compare(seeds, reticks, wanted=lambda case: True):
    """How many trees were compared, and how many of them for every tick."""
    lengths = []
    for seed in seeds:
        case = RandomTree(seed)
        if wanted(case):
            theirs = list(itertools.islice(their_ticks(case, reticks), TICKS))
            ours = list(itertools.islice(our_ticks(case, reticks), len(theirs)))
            assert ours == theirs, f"seed {seed}: {case.xml}"
            lengths.append(len(theirs))
    return len(lengths), lengths.count(TICKS)


@pytest.mark.parametrize("batch", range(BATCHES))
def test_statuses_leaf_events_and_keys_agree_on_every_tick(batch):
    seeds = range(batch * TREES_A_BATCH, (batch + 1) * TREES_A_BATCH)
    _, complete = compare(seeds, reticks=False)
    assert complete >= 0.9 * TREES_A_BATCH


def test_ticking_again_after_a_yield_agrees():
    def ends(case):  # An endless Repeat of instant children never returns from tickOnce.
        return 'num_cycles="-1"' not in case.xml and 'num_attempts="-1"' not in case.xml

    _, complete = compare(range(10_000, 10_400), reticks=True, wanted=ends)
    assert complete >= 250
