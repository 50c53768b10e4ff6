"""Loads a tree file: reads it, compiles it, links it and checks its keys."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import MappingProxyType
from typing import Any

from pilothouse.executive.tree.blueprint import Blueprint, NodeSpec
from pilothouse.executive.tree.limits import MAX_FILE_BYTES, MAX_NODES
from pilothouse.executive.tree.loading.compiler import Compiler
from pilothouse.executive.tree.loading.dataflow import Dataflow
from pilothouse.executive.tree.loading.document import Document
from pilothouse.executive.tree.loading.linker import Linker
from pilothouse.executive.tree.loading.tags import Findings, match
from pilothouse.executive.tree.palette import Palette
from pilothouse.executive.tree.values import key_in
from pilothouse.world.errors import InputError, suggest
from pilothouse.world.textfile import read_text

_NOTHING: Mapping[str, type] = MappingProxyType({})


@dataclass(frozen=True)
class Options:
    main: str | None = None
    given: Mapping[str, Any] = field(default_factory=dict)
    stub_unknown: bool = False
    include_dirs: Sequence[Path] = ()
    # For a tree that is drawn or traced on its own, where a key that nothing writes is no fault.
    standalone: bool = False
    # A tree that came over the network may include only trees beside it or in those folders.
    confined: bool = False


@dataclass
class Report(Findings):
    """All that is wrong with a file. Without errors, it has a blueprint or says why not."""

    trees: list[str] = field(default_factory=list)
    stubbed: list[str] = field(default_factory=list)
    blueprint: Blueprint | None = None
    no_main: InputError | None = None

    def require_blueprint(self) -> Blueprint:
        if self.errors or self.blueprint is None:
            raise self.errors[0] if self.errors else self.no_main or InputError("holds no tree")
        return self.blueprint


def load_tree(
    path: Path | str,
    palette: Palette,
    *,
    main: str | None = None,
    given: Mapping[str, type] = _NOTHING,
    stub_unknown: bool = False,
    include_dirs: Sequence[Path] = (),
) -> Blueprint:
    """Reads and checks a tree file. Raises InputError for the first fault.

    `given` names the keys that the caller will set, with `@` for those on the root blackboard.
    `include_dirs` are searched after the including file's folder.
    """
    text = read_text(Path(path), MAX_FILE_BYTES)
    options = Options(main, given, stub_unknown, include_dirs)
    return examine(text, str(path), palette, options).require_blueprint()


def parse_tree(
    text: str,
    palette: Palette,
    *,
    main: str | None = None,
    given: Mapping[str, type] = _NOTHING,
    stub_unknown: bool = False,
    include_dirs: Sequence[Path] = (),
) -> Blueprint:
    """Like `load_tree`, from a string. Includes are relative to the working directory."""
    if len(text) > MAX_FILE_BYTES:
        raise InputError(f"is larger than the limit of {MAX_FILE_BYTES / 2**20:g} MiB", "<text>")
    options = Options(main, given, stub_unknown, include_dirs)
    return examine(text, "<text>", palette, options).require_blueprint()


def examine(text: str, file: str, palette: Palette, options: Options) -> Report:
    report = Report()
    try:
        document = Document(text, file, options.include_dirs, report, options.confined)
        _examine(document, palette, options, report)
    except InputError as error:
        report.errors.append(error)
    return report


def _examine(document: Document, palette: Palette, options: Options, report: Report) -> None:
    report.trees = list(document.trees)
    compiler = Compiler(document, palette, options.stub_unknown, report)
    roots = compiler.compile_trees()
    report.stubbed = sorted(compiler.stubbed)
    linker = Linker(roots)
    linker.link()
    if document.is_missing_files:
        return
    main = _choose_main(document, options.main)
    if main is None:
        cause = f"has several trees ({', '.join(document.trees)}) and no main_tree_to_execute"
        report.no_main = document.root.error(cause)
        report.warnings.append(report.no_main)
    entry_points = [main] if main else [name for name in roots if name not in linker.called]
    budget = MAX_NODES
    for name in entry_points:
        # Many entry points could each call one huge tree.
        if name in roots and (budget := budget - linker.size(name)) >= 0:
            _check_keys(name, roots[name], document, options, report, is_main=main is not None)
    if main and not report.errors:
        model = document.tree_models.get(main)
        defaults = {
            name: port.default
            for name, port in (model.ports if model else {}).items()
            if port.default and port.direction != "output" and not key_in(port.default)
        }
        report.blueprint = Blueprint(main, roots[main], tuple(report.warnings), defaults)


def _choose_main(document: Document, asked: str | None) -> str | None:
    root, trees = document.root, document.trees
    if not trees:
        if document.node_models or document.tree_models:
            raise root.error("holds only a node palette (TreeNodesModel), and no <BehaviorTree>")
        raise root.error("holds no <BehaviorTree>")
    if wanted := asked or root.get("main_tree_to_execute"):
        if found := match(wanted, trees):
            return found
        raise root.error(f"the main tree '{wanted}' is not defined{suggest(wanted, trees)}")
    candidates = document.own_trees() or list(trees)
    return candidates[0] if len(candidates) == 1 else None


def _check_keys(
    name: str, root: NodeSpec, document: Document, options: Options, report: Report, is_main: bool
) -> None:
    model = document.tree_models.get(name)
    declared = model.ports if model else {}
    inputs = {key: object for key, port in declared.items() if port.direction != "output"}
    flow = Dataflow(root, {**inputs, **options.given})
    others_may_write = options.stub_unknown or options.standalone or flow.has_computed_keys
    is_certain = is_main and not others_may_write
    (report.errors if is_certain else report.warnings).extend(flow.unwritten())
    report.errors += flow.clashes()
