"""Draws a blueprint as SVG, root at the left, so that a big tree grows down the page."""

import textwrap
from dataclasses import dataclass
from html import escape
from unicodedata import east_asian_width

from pilothouse.executive.tree.blueprint import Blueprint, NodeSpec
from pilothouse.executive.tree.export.diagrams import caption, kind_of

# A monospaced font lets boxes be sized without measuring text.
_FONT_SIZE, _CHARACTER_WIDTH, _LINE_HEIGHT = 12, 7.3, 16
_PADDING, _ROW_GAP, _COLUMN_GAP, _MARGIN = 8, 8, 28, 16
_WRAP_AT, _MOST_LINES = 60, 4
_FILLS = {
    "Action": "#e3f0fc",
    "Condition": "#e2f5e5",
    "Decorator": "#fdf1d8",
    "Control": "#ececf1",
    "SubTree": "#efe4fa",
}


@dataclass
class _Box:
    kind: str
    lines: list[tuple[str, bool]]  # Text, and whether it is part of the title.
    x: float
    y: float

    @property
    def width(self) -> float:
        columns = max(_columns(text) for text, _ in self.lines)
        return round(columns * _CHARACTER_WIDTH) + 2 * _PADDING

    @property
    def height(self) -> float:
        return len(self.lines) * _LINE_HEIGHT + _PADDING


def as_svg(blueprint: Blueprint) -> str:
    boxes: list[_Box] = []
    edges: list[str] = []
    bottom = _place(blueprint.root, _MARGIN, _MARGIN, boxes, edges)
    width, height = max(box.x + box.width for box in boxes) + _MARGIN, bottom + _MARGIN
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}"'
            f' viewBox="0 0 {width:g} {height:g}"'
            f' font-family="monospace" font-size="{_FONT_SIZE}">',
            f"<title>{escape(blueprint.name)}</title>",
            '<rect width="100%" height="100%" fill="white"/>',
            f'<path d="{" ".join(edges)}" fill="none" stroke="#667"/>',
            *(_draw(box) for box in boxes),
            "</svg>\n",
        ]
    )


def _place(spec: NodeSpec, x: float, y: float, boxes: list[_Box], edges: list[str]) -> float:
    """Lays out a node level with its first child, and returns the bottom of them all."""
    lines = [
        (piece, position == 0)
        for position, line in enumerate(caption(spec))
        for piece in textwrap.wrap(line, _WRAP_AT, subsequent_indent="  ", max_lines=_MOST_LINES)
    ]
    box = _Box(kind_of(spec), lines, x, y)
    boxes.append(box)
    right, join = x + box.width, (_LINE_HEIGHT + _PADDING) / 2
    top = y
    for child in spec.children:
        edges.append(
            f"M{right:g} {y + join:g}h{_COLUMN_GAP / 2:g}V{top + join:g}h{_COLUMN_GAP / 2:g}"
        )
        top = _place(child, right + _COLUMN_GAP, top, boxes, edges) + _ROW_GAP
    return max(y + box.height, top - _ROW_GAP)


def _draw(box: _Box) -> str:
    radius = 12 if box.kind == "Condition" else 3
    parts = [
        f'<g><rect x="{box.x:g}" y="{box.y:g}" width="{box.width:g}" height="{box.height:g}"'
        f' rx="{radius}" fill="{_FILLS[box.kind]}" stroke="#667"/>'
    ]
    for row, (text, is_title) in enumerate(box.lines, start=1):
        style = 'font-weight="bold" fill="#111"' if is_title else 'fill="#334"'
        place = f'x="{box.x + _PADDING:g}" y="{box.y + row * _LINE_HEIGHT:g}"'
        parts.append(f'<text {place} {style} xml:space="preserve">{escape(text)}</text>')
    return "".join(parts) + "</g>"


def _columns(text: str) -> int:
    return sum(2 if east_asian_width(char) in "WF" else 1 for char in text)
