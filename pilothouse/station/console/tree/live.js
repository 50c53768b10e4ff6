// The running tree, or before any has run, the one that a task will run.

import { get, treePath } from "../core/api.js";
import { byId, isPressed, onToggle, press, setOptions, setText } from "../core/dom.js";
import { on, store, watch } from "../core/store.js";
import { STATUS_SIGNS, TreeDrawing, portsOf } from "./drawing.js";
import { treeButtons } from "./toolbar.js";

export function mountLiveTree() {
  const drawing = new TreeDrawing(byId("tree-view"));
  const [follow, chooser] = [byId("tree-follow"), byId("tree-task")];
  const written = new Map();
  let followed = null;

  function writtenTree(task) {
    if (!written.has(task)) {
      const entry = { nodes: [], note: "loading…" };
      written.set(task, entry);
      get(treePath(task))
        .then(({ nodes }) =>
          Object.assign(entry, { nodes, note: "not running", signature: JSON.stringify(nodes) }),
        )
        .catch((error) => (entry.note = error.message))
        .then(render);
    }
    return written.get(task);
  }

  /** Whether the tree that last ran has since made way for an upload. */
  function isReplaced(tree) {
    if (tree.running || store.past || !chooser.value) return false;
    const entry = writtenTree(tree.task);
    if (entry.signature && entry.comparedWith !== tree.nodes) {
      [entry.comparedWith, entry.differs] = [
        tree.nodes,
        entry.signature !== JSON.stringify(tree.nodes),
      ];
    }
    return entry.differs;
  }

  const render = watch(byId("tree-view"), ["tree", "nodes", "tasks"], ({ tree, nodes, tasks }) => {
    setOptions(
      chooser,
      Object.values(tasks).map((row) => row.task),
    );
    if (isPressed(follow) && tree.task) chooser.value = tree.task;
    const isLive =
      tree.task && (chooser.value === tree.task || !chooser.value) && !isReplaced(tree);
    const shown = isLive
      ? { nodes: tree.nodes, note: tree.running ? "running" : "as it ended" }
      : chooser.value
        ? writtenTree(chooser.value)
        : { nodes: [], note: "the mission has no tasks" };
    drawing.setShapes(shown.nodes);
    drawing.setStates(isLive ? nodes : {});
    setText(byId("tree-note"), shown.note);
    const active = drawing.active;
    describe(drawing.chosen ?? active);
    if (isPressed(follow) && active && active !== followed) drawing.reveal(active);
    followed = active;
  });

  function refollow() {
    followed = null;
    render();
  }

  function forgetWritten() {
    written.clear();
    render();
  }

  const letGo = () => press(follow, false);
  drawing.onChoose = (node) => {
    if (node) letGo();
    render();
  };
  chooser.onchange = () => {
    letGo();
    render();
  };
  drawing.scroller.addEventListener("wheel", (event) => event.ctrlKey || letGo(), {
    passive: true,
  });
  drawing.scroller.addEventListener("touchmove", letGo, { passive: true });
  onToggle(follow, (following) => {
    if (following) drawing.choose(null);
    refollow();
  });
  onToggle(byId("tree-path"), (pathOnly) => {
    drawing.setPathOnly(pathOnly);
    refollow();
  });
  byId("tree-path").after(...treeButtons(drawing, refollow));
  new ResizeObserver(refollow).observe(drawing.scroller);
  on("connected", forgetWritten);
  on("files changed", forgetWritten);
}

function describe(node) {
  const { shape, state } = node ?? {};
  const kind = node && shape.name !== shape.type ? ` (${shape.type})` : "";
  const status = node && `${STATUS_SIGNS[state.status]} ${state.status.toLowerCase()}`;
  setText(byId("node-name"), node ? `${shape.name}${kind} ${status}` : "");
  setText(byId("node-source"), node ? `${shape.file}:${shape.line}` : "");
  setText(
    byId("node-said"),
    node ? [...new Set([state.reason, state.feedback])].filter(Boolean).join("; ") : "",
  );
  setText(
    byId("node-ports"),
    node
      ? portsOf(shape, state)
          .map((port) => port.join(" = "))
          .join(" · ")
      : "",
  );
}
