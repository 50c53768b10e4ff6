"""Joins each SubTree to the tree it calls, refusing recursion and trees that expand too far."""

from collections.abc import Mapping
from typing import NamedTuple

from pilothouse.executive.tree.blueprint import NodeSpec
from pilothouse.executive.tree.limits import MAX_DEPTH, MAX_NODES
from pilothouse.world.errors import InputError


class _Extent(NamedTuple):
    nodes: int
    height: int


class Linker:
    """Measures each tree once, so a tree that would expand to billions is refused unexpanded."""

    def __init__(self, roots: Mapping[str, NodeSpec]) -> None:
        self.called: set[str] = set()
        self._roots = roots
        self._extents: dict[str, _Extent] = {}

    def link(self) -> None:
        for name, root in self._roots.items():
            if name not in self._extents:
                self._extents[name] = self._measure(root, (name,), 1)

    def size(self, name: str) -> int:
        return self._extents[name].nodes

    def _measure(self, spec: NodeSpec, callers: tuple[str, ...], depth: int) -> _Extent:
        _check_limits(spec, 1, depth)
        if spec.call is None:
            below = [self._measure(child, callers, depth + 1) for child in spec.children]
        elif (name := spec.call.tree_id) not in self._roots:
            below = []
        elif name in callers:
            loop = " -> ".join((*callers[callers.index(name) :], name))
            raise InputError(f"subtrees are recursive: {loop}", spec.file, spec.line)
        else:
            self.called.add(name)
            spec.children = [self._roots[name]]
            if name not in self._extents:
                self._extents[name] = self._measure(spec.children[0], (*callers, name), depth + 1)
            below = [self._extents[name]]
        nodes = 1 + sum(extent.nodes for extent in below)
        height = 1 + max((extent.height for extent in below), default=0)
        _check_limits(spec, nodes, height)
        return _Extent(nodes, height)


def _check_limits(spec: NodeSpec, nodes: int, depth: int) -> None:
    if depth > MAX_DEPTH:
        cause = f"with its subtrees, the tree is deeper than the limit of {MAX_DEPTH} nodes"
    elif nodes > MAX_NODES:
        cause = f"with its subtrees, the tree has more than the limit of {MAX_NODES} nodes"
    else:
        return
    raise InputError(cause, spec.file, spec.line)
