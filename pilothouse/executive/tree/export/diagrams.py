"""Draws a blueprint as indented text or as a Mermaid flowchart."""

import itertools
from collections.abc import Iterator

from pilothouse.executive.tree.blueprint import Blueprint, NodeSpec
from pilothouse.executive.tree.node import category

_MERMAID_SHAPES = {
    "Action": ("[", "]"),
    "Condition": ("([", "])"),
    "Decorator": ("{{", "}}"),
    "Control": ("[/", "/]"),
    "SubTree": ("[[", "]]"),
}


def kind_of(spec: NodeSpec) -> str:
    return "SubTree" if spec.call else category(spec.node_class)


def caption(spec: NodeSpec) -> list[str]:
    """The node's title, then a line for each port and condition that the file gives."""
    details = [
        f"{name}={text}"
        for name, text in spec.attributes.items()
        if name.casefold() not in ("name", "id") and text.strip()
    ]
    return [_on_one_line(line) for line in (spec.title, *details)]


def as_text(blueprint: Blueprint) -> str:
    def lines(spec: NodeSpec, lead: str, indent: str) -> Iterator[str]:
        yield lead + "  ".join(caption(spec))
        for child in spec.children:
            branch, below = ("└─ ", "   ") if child is spec.children[-1] else ("├─ ", "│  ")
            yield from lines(child, indent + branch, indent + below)

    return "\n".join([_on_one_line(blueprint.name), *lines(blueprint.root, "└─ ", "   "), ""])


def as_mermaid(blueprint: Blueprint) -> str:
    numbers = itertools.count()

    def lines(spec: NodeSpec, parent: str) -> Iterator[str]:
        name = f"n{next(numbers)}"
        opening, closing = _MERMAID_SHAPES[kind_of(spec)]
        label = "<br/>".join(_mermaid_escape(line) for line in caption(spec))
        yield f'    {parent and f"{parent} --> "}{name}{opening}"{label}"{closing}'
        for child in spec.children:
            yield from lines(child, name)

    return "\n".join(["flowchart TD", *lines(blueprint.root, ""), ""])


def _on_one_line(text: str) -> str:
    return "".join(char for char in " ".join(text.split()) if char.isprintable())


def _mermaid_escape(text: str) -> str:
    return "".join(
        char if char.isalnum() or char in " _=.,'{}-" else f"#{ord(char)};" for char in text
    )
