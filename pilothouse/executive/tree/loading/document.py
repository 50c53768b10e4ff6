"""Gathers the trees and node models of a file and of everything it includes."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from pilothouse.executive.tree import limits
from pilothouse.executive.tree.loading.tags import Findings, Tag, match, parse_tags
from pilothouse.executive.tree.runtime import POSTCONDITIONS, PRECONDITIONS
from pilothouse.executive.tree.values import key_in, number_in
from pilothouse.world.errors import InputError, suggest
from pilothouse.world.textfile import read_text

_SECTIONS = ("BehaviorTree", "include", "TreeNodesModel")
_DIRECTIONS = {
    "input_port": "input",
    "output_port": "output",
    "inout_port": "inout",
    "bidirectional_port": "inout",
}
_VERSION_4_ATTRIBUTES = {"_autoremap", *PRECONDITIONS, *POSTCONDITIONS}


@dataclass(frozen=True)
class PortModel:
    direction: str
    default: str | None


@dataclass(frozen=True)
class NodeModel:
    category: str
    ports: dict[str, PortModel]


class Document:
    """Raises InputError for a fault that makes reading on pointless, and records the others."""

    def __init__(
        self,
        text: str,
        file: str,
        include_dirs: Sequence[Path],
        findings: Findings,
        confined: bool = False,
    ) -> None:
        self._allowed = (
            [each.resolve() for each in (Path(file).parent, *include_dirs)] if confined else None
        )
        self.trees: dict[str, Tag] = {}
        self.node_models: dict[str, NodeModel] = {}
        self.tree_models: dict[str, NodeModel] = {}
        self.version_3_files: set[str] = set()
        self.is_missing_files = False
        self._include_dirs = include_dirs
        self._findings = findings
        self._read: set[Path] = set()
        self._characters = 0
        self.root = self._add_file(text, file, (Path(file).resolve(),))

    def own_trees(self) -> list[str]:
        return [name for name, tag in self.trees.items() if tag.file == self.root.file]

    def _add_file(self, text: str, file: str, chain: tuple[Path, ...]) -> Tag:
        self._read.add(chain[-1])
        self._characters += len(text)
        if self._characters > limits.MAX_TOTAL_BYTES:
            limit = limits.MAX_TOTAL_BYTES / 2**20
            raise InputError(f"takes the tree's files past the limit of {limit:g} MiB in all", file)
        root = parse_tags(text, file)
        if not root.is_a("root"):
            raise root.error(f"a tree file starts with <root>, not <{root.name}>")
        if _is_version_3(root):
            self.version_3_files.add(file)
        for tag in root.children:
            if tag.is_a("include"):
                self._include(tag, chain)
        for tag in root.children:
            if tag.is_a("BehaviorTree"):
                self._add_tree(tag, root)
            elif tag.is_a("TreeNodesModel"):
                self._add_models(tag)
            elif not tag.is_a("include"):
                cause = f"<{tag.name}> is ignored here{suggest(tag.name, _SECTIONS)}"
                self._findings.warnings.append(tag.error(cause))
        return root

    def _add_tree(self, tag: Tag, root: Tag) -> None:
        name = tag.get("ID")
        if not name:
            if sum(other.is_a("BehaviorTree") for other in root.children) > 1:
                raise tag.error("a <BehaviorTree> needs an ID when the file has several")
            name = Path(tag.file).stem
        if earlier := self.trees.get(name):
            cause = f"tree '{name}' replaces the one at {earlier.file}:{earlier.line}"
            self._findings.warnings.append(tag.error(cause))
        self.trees[name] = tag

    def _add_models(self, section: Tag) -> None:
        for entry in section.children:
            ports = {
                port.get("name"): PortModel(direction, port.attributes.get("default"))
                for port in entry.children
                if (direction := _DIRECTIONS.get(port.name.lower()))
                and port.get("name")[:1] not in ("", "_")
            }
            is_tree = entry.is_a("SubTree") or entry.is_a("SubTreePlus")
            models = self.tree_models if is_tree else self.node_models
            models[entry.get("ID")] = NodeModel(entry.name.capitalize(), ports)

    def _include(self, tag: Tag, chain: tuple[Path, ...]) -> None:
        try:
            path = self._locate(tag)
        except InputError as error:
            self._findings.errors.append(error)
            self.is_missing_files = True
            return
        resolved = path.resolve()
        if resolved in chain:
            loop = " -> ".join(link.name for link in (*chain[chain.index(resolved) :], resolved))
            raise tag.error(f"the includes form a loop: {loop}")
        if resolved in self._read:
            return
        if len(chain) > limits.MAX_INCLUDE_DEPTH:
            raise tag.error(
                f"includes are nested deeper than the limit of {limits.MAX_INCLUDE_DEPTH}"
            )
        if len(self._read) >= limits.MAX_FILES:
            raise tag.error(f"the tree takes more than the limit of {limits.MAX_FILES} files")
        self._add_file(read_text(path, limits.MAX_FILE_BYTES), str(path), (*chain, resolved))

    def _locate(self, tag: Tag) -> Path:
        written, package = tag.get("path"), tag.get("ros_pkg")
        if not written:
            raise tag.error("an <include> needs a path")
        relative = Path(written.replace("\\", "/"))
        here = Path(tag.file).parent
        folders = [here, *self._include_dirs]
        if package:
            # Without ROS, a package is a folder of that name nearby, or the one this file is in.
            inside = [folder for folder in (here / "_").resolve().parents if folder.name == package]
            folders = [*inside, *(folder / package for folder in folders)]
        for folder in folders:
            # Path.is_file can raise.
            if os.path.isfile(folder / relative) and self._may_read(folder / relative):  # noqa: PTH113
                return folder / relative
        if package:
            hint = f" in ROS package '{package}'; give a path from this file instead"
        else:
            hint = suggest(relative.name, (path.name for path in here.glob("*.xml")), most_listed=0)
        raise tag.error(f"the included file '{written}' was not found{hint}")

    def _may_read(self, path: Path) -> bool:
        if self._allowed is None:
            return True
        path = path.resolve()
        return path.suffix.lower() == ".xml" and any(map(path.is_relative_to, self._allowed))


def _is_version_3(root: Tag) -> bool:
    """Refuses a later version. A file that states none is version 3 unless it uses 4's syntax."""
    stated = root.get("BTCPP_format")
    if not stated:
        return not any(_is_version_4_syntax(tag) for tag in root.descendants())
    version = number_in(stated.partition(".")[0])
    if version is None or not 1 <= version <= 4:
        raise root.error(f"BTCPP_format is '{stated}', and only versions up to 4 can be read")
    return version < 4


def _is_version_4_syntax(tag: Tag) -> bool:
    if tag.is_a("SubTree") and any(key_in(value) for value in tag.attributes.values()):
        return True
    is_script = match(tag.name, ("Script", "ScriptCondition")) is not None
    return is_script or not _VERSION_4_ATTRIBUTES.isdisjoint(tag.attributes)
