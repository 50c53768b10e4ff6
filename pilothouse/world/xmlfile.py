"""Parses XML with line numbers, and with entities and the network off."""

import re
from pathlib import Path
from typing import TypeAlias

from lxml import etree

from pilothouse.world.errors import InputError
from pilothouse.world.textfile import read_text

Element: TypeAlias = etree._Element

# An unclosed comment or section runs to the end, so that scanning stays linear.
_SKIPPED_MARKUP = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|<\?xml\s.*?(?:\?>|\Z)", re.DOTALL
)


def read_xml(path: Path) -> Element:
    return parse_xml(read_text(path), path)


def parse_xml(text: str, file: Path | str) -> Element:
    """The root element. Like Gazebo and Groot2, forgives `--` in comments and a late `<?xml`."""
    text = _SKIPPED_MARKUP.sub(_blank_out, text)
    if (entity := text.find("<!ENTITY")) >= 0:
        raise InputError("XML entities are not allowed", file, text.count("\n", 0, entity) + 1)
    if not text.strip():
        raise InputError("holds no XML", file, 1)
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_pis=True)
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", str(error.msg)).strip()
        if "depth" in cause:
            raise InputError("is nested deeper than 256 elements", file, error.lineno) from None
        raise InputError(f"is not well-formed XML: {cause}", file, error.lineno) from None


def _blank_out(markup: re.Match[str]) -> str:
    text = markup[0]
    if text.startswith("<![") or not text.endswith(("-->", "?>")):
        return text
    return "\n" * text.count("\n")
