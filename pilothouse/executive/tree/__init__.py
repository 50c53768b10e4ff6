"""Behaviour trees in BehaviorTree.CPP's XML, run as py_trees behaviours. See docs/trees.md."""

from py_trees.common import Status

from pilothouse.executive.tree.blackboard import Blackboard
from pilothouse.executive.tree.blueprint import Blueprint
from pilothouse.executive.tree.loading.loader import load_tree, parse_tree
from pilothouse.executive.tree.node import Action, Condition, Control, Decorator, Node
from pilothouse.executive.tree.palette import Palette
from pilothouse.executive.tree.ports import InOut, Input, Output
from pilothouse.executive.tree.status import SKIPPED
from pilothouse.executive.tree.tree import Tree

__all__ = [
    "SKIPPED",
    "Action",
    "Blackboard",
    "Blueprint",
    "Condition",
    "Control",
    "Decorator",
    "InOut",
    "Input",
    "Node",
    "Output",
    "Palette",
    "Status",
    "Tree",
    "load_tree",
    "parse_tree",
]
