"""Times one tick of the same tree here, in stock py_trees and in BehaviorTree.CPP.

The tree is sequences of up to nine succeeding leaves under one sequence, so every tick starts,
visits and finishes every node. Run it with `python benchmarks/tree_tick.py`.
"""

import platform
import timeit
from collections.abc import Callable

import behaviortreepy
import py_trees

from pilothouse.executive.tree import Action, Palette, Status, parse_tree
from pilothouse.world.clock import SimClock

SIZES = (100, 1000)
ROUNDS = 30
NODES_A_ROUND = 20_000


class Step(Action):
    def update(self) -> Status:
        return Status.SUCCESS


class StockStep(py_trees.behaviour.Behaviour):
    def update(self) -> Status:
        return Status.SUCCESS


def group_sizes(nodes: int) -> list[int]:
    """Leaves in each inner sequence, such that the whole tree has this many nodes."""
    return [9] * (nodes // 10 - 1) + [8]


def as_xml(nodes: int, leaf: str) -> str:
    groups = "".join(f"<Sequence>{f'<{leaf}/>' * size}</Sequence>" for size in group_sizes(nodes))
    tree = f'<BehaviorTree ID="Main"><Sequence>{groups}</Sequence></BehaviorTree>'
    return f'<root BTCPP_format="4">{tree}</root>'


def pilothouse_tick(nodes: int) -> Callable[[], object]:
    palette = Palette()
    palette.add(Step)
    tree = parse_tree(as_xml(nodes, "Step"), palette).build(SimClock())
    tree.tick()
    assert [node.status for node in tree.nodes] == [Status.SUCCESS] * nodes
    return tree.tick


def py_trees_tick(nodes: int) -> Callable[[], object]:
    def sequence(children: list[py_trees.behaviour.Behaviour]) -> py_trees.composites.Sequence:
        return py_trees.composites.Sequence("Sequence", memory=True, children=children)

    groups = [sequence([StockStep("Step") for _ in range(size)]) for size in group_sizes(nodes)]
    root = sequence(list(groups))
    root.tick_once()
    assert [node.status for node in root.iterate()] == [Status.SUCCESS] * nodes
    return root.tick_once


def cpp_tick(nodes: int, leaf: str) -> Callable[[], object]:
    success = behaviortreepy.NodeStatus.SUCCESS
    factory = behaviortreepy.BehaviorTreeFactory()
    factory.register_simple_action("Step", lambda node: success)
    tree = factory.create_tree_from_text(as_xml(nodes, leaf))
    assert tree.tick_once() == success
    return tree.tick_once


def main() -> None:
    print(f"Python {platform.python_version()}, {platform.machine()}; best of {ROUNDS} rounds")
    for nodes in SIZES:
        ticks = {
            "Pilothouse": pilothouse_tick(nodes),
            "py_trees": py_trees_tick(nodes),
            "behaviortreepy, Python leaves": cpp_tick(nodes, "Step"),
            "behaviortreepy, C++ leaves": cpp_tick(nodes, "AlwaysSuccess"),
        }
        repeats = NODES_A_ROUND // nodes
        best = dict.fromkeys(ticks, float("inf"))
        # Taking turns spreads any other load on the computer over all four.
        for _ in range(ROUNDS):
            for name, tick in ticks.items():
                best[name] = min(best[name], timeit.timeit(tick, number=repeats) / repeats)
        print(f"\n{nodes} nodes")
        for name, seconds in best.items():
            speed = best["py_trees"] / seconds
            print(f"  {name:30} {seconds * 1e6:8.1f} µs a tick {speed:6.1f} x py_trees")


if __name__ == "__main__":
    main()
