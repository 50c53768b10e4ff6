"""Turns the elements of each tree into node specs, recording every fault on the way."""

from pilothouse.executive.tree.blueprint import NodeSpec
from pilothouse.executive.tree.decorators.subtree import SubTree
from pilothouse.executive.tree.limits import MAX_FAULTS
from pilothouse.executive.tree.loading.attributes import (
    connect_ports,
    port_attributes,
    read_conditions,
)
from pilothouse.executive.tree.loading.calls import read_call
from pilothouse.executive.tree.loading.document import Document, NodeModel
from pilothouse.executive.tree.loading.stubs import STUB_BASES, make_stub
from pilothouse.executive.tree.loading.tags import Findings, Tag, match
from pilothouse.executive.tree.node import Node
from pilothouse.executive.tree.palette import BUILT_IN, Palette
from pilothouse.executive.tree.ports import Link
from pilothouse.executive.tree.values import key_in
from pilothouse.world.errors import suggest

_VERSION_3_TAGS = {"RetryUntilSuccesful": "RetryUntilSuccessful"}
_FREE_NAMES_IN_VERSION_3 = ("Sleep", "Script", "RunOnce", "Precondition", "TryCatch")


class Compiler:
    def __init__(
        self, document: Document, palette: Palette, stub_unknown: bool, findings: Findings
    ) -> None:
        self.stubbed: set[str] = set()
        self._document = document
        self._classes = {node_class.__name__: node_class for node_class in palette}
        self._classes |= {old: palette[new] for old, new in _VERSION_3_TAGS.items()}
        self._trees_by_fold: dict[str, list[str]] = {}
        for name in document.trees:
            self._trees_by_fold.setdefault(name.casefold(), []).append(name)
        self._stub_unknown = stub_unknown
        self._findings = findings
        self._stubs: dict[tuple[str, ...], type[Node]] = {}

    def compile_trees(self) -> dict[str, NodeSpec]:
        """Each tree's root. Calls are not yet joined to the trees that they name."""
        roots = {}
        for name, tag in self._document.trees.items():
            if len(tag.children) != 1:
                hint = "; put them in a Sequence" if tag.children else ""
                self._fault(tag, f"tree '{name}' needs 1 child and has {len(tag.children)}{hint}")
            for child in tag.children:
                roots[name] = self._compile(child)
        return roots

    def _compile(self, tag: Tag) -> NodeSpec:
        spec = self._read_element(tag)
        spec.name = tag.attributes.get("name", "").strip() or spec.name
        spec.conditions = read_conditions(tag, self._findings)
        for child in tag.children:
            spec.children.append(self._compile(child))
        return spec

    def _read_element(self, tag: Tag) -> NodeSpec:
        if tag.is_a("SubTree") or tag.is_a("SubTreePlus"):
            return self._call(tag, tag.get("ID"))
        category = match(tag.name, STUB_BASES)
        type_name = tag.get("ID") if category else tag.name
        if not type_name:
            self._fault(tag, f"<{tag.name}> needs an ID that names the node")
            return self._stub(tag, tag.name, category)
        if type_name not in self._classes and type_name in self._document.trees:
            is_foreign = category or type_name in self._document.node_models or tag.children
            if not (is_foreign and self._stub_unknown):
                return self._call(tag, type_name)
        known = match(type_name, self._classes)
        if known is None:
            if not self._stub_unknown:
                names = [*self._classes, "SubTree", *self._document.trees]
                self._fault(tag, f"unknown node '{type_name}'{suggest(type_name, names)}")
            return self._stub(tag, type_name, category)
        spec = NodeSpec(self._classes[known], tag.attributes, tag.file, tag.line, tag.get("name"))
        faults = _child_faults(spec.node_class, tag)
        version_3 = tag.file in self._document.version_3_files
        faults += connect_ports(spec, tag, bool(category), version_3)
        if faults and self._stub_unknown and self._may_be_foreign(type_name, known, version_3):
            cause = f"'{type_name}' is taken for another program's node, since {faults[0]}"
            self._findings.warnings.append(tag.error(cause))
            return self._stub(tag, type_name, category)
        for fault in faults:
            self._fault(tag, fault)
        return spec

    def _may_be_foreign(self, written: str, known: str, version_3: bool) -> bool:
        """Whether another program could well have a node of its own by this name."""
        node_class = self._classes[known]
        if written != known or node_class not in BUILT_IN:
            return True
        model = self._document.node_models.get(written)
        has_other_ports = model is not None and not model.ports.keys() <= node_class.ports.keys()
        return has_other_ports or (version_3 and known in _FREE_NAMES_IN_VERSION_3)

    def _call(self, tag: Tag, written: str) -> NodeSpec:
        trees = self._document.trees
        tree_id = match(written, self._trees_by_fold.get(written.casefold(), ()))
        if not written:
            self._fault(tag, "a SubTree needs an ID that names the tree")
        elif tree_id is None and not self._document.is_missing_files:
            hint = suggest(written, trees, most_listed=0) or "; is an <include> missing?"
            self._fault(tag, f"there is no tree '{written}'{hint}")
        if tag.children:
            self._fault(tag, "a SubTree takes no children")
        spec = NodeSpec(SubTree, tag.attributes, tag.file, tag.line, tag.get("name"))
        spec.call = read_call(tag, tree_id or written, self._document, self._findings)
        return spec

    def _stub(self, tag: Tag, type_name: str, category: str | None) -> NodeSpec:
        model = self._document.node_models.get(type_name)
        attributes = port_attributes(tag, has_id=True)
        if model is not None and self._stub_unknown:
            for name in attributes:
                if match(name, model.ports) is None:
                    cause = f"the model of {type_name} has no port '{name}'"
                    self._findings.warnings.append(tag.error(cause + suggest(name, model.ports)))
            defaults = {name: port.default or "" for name, port in model.ports.items()}
            attributes = defaults | attributes
        category = category or self._category(tag, model)
        identity = (type_name, category, *attributes)
        if identity not in self._stubs:
            self._stubs[identity] = make_stub(type_name, category, attributes, model)
        spec = NodeSpec(self._stubs[identity], tag.attributes, tag.file, tag.line)
        for name, text in attributes.items():
            key = key_in(text)
            spec.links[name] = Link(key=name if key == "=" else key, value=text)
        if self._stub_unknown:
            self.stubbed.add(type_name)
            for fault in _child_faults(spec.node_class, tag):
                self._fault(tag, fault)
        return spec

    def _category(self, tag: Tag, model: NodeModel | None) -> str:
        """The model's category if the children bear it out. Models go stale, so they only warn."""
        if model is not None and model.category in STUB_BASES:
            if not _child_faults(STUB_BASES[model.category], tag):
                return model.category
            cause = f"the children of {tag.name} do not fit its model, which says {model.category}"
            self._findings.warnings.append(tag.error(cause))
        return ("Action", "Decorator", "Control")[min(len(tag.children), 2)]

    def _fault(self, tag: Tag, cause: str) -> None:
        self._findings.errors.append(tag.error(cause))
        if len(self._findings.errors) >= MAX_FAULTS:
            raise tag.error(f"checking stopped after {MAX_FAULTS} faults")


def _child_faults(node_class: type[Node], tag: Tag) -> list[str]:
    (fewest, most), count = node_class.child_count, len(tag.children)
    if count >= fewest and (most is None or count <= most):
        return []
    if most is None:
        wanted = f"at least {fewest}"
    else:
        wanted = str(most or "no") if fewest == most else f"{fewest} to {most}"
    noun = "child" if (most or fewest) == 1 else "children"
    return [f"{node_class.__name__} takes {wanted} {noun} and has {count}"]
