// A tree as nested boxes that can be folded, chosen and walked by keyboard.

import { make, setAttribute, setText } from "../core/dom.js";
import { mountZoom } from "./zoom.js";

export const IDLE = { status: "IDLE", feedback: "", reason: "", ports: {} };
export const STATUS_SIGNS = { IDLE: "○", RUNNING: "►", SUCCESS: "✓", FAILURE: "✕", SKIPPED: "»" };

// A reason opens with the node and its line, which in a small box would crowd out the cause.
const WHERE_IT_FAILED = /^.*? \([^()]*:\d+\): /;

/** Each attribute as it is written, or with its present value if it is linked to a key. */
export const portsOf = (shape, state) => Object.entries({ ...shape.attributes, ...state.ports });

export class TreeDrawing {
  nodes = [];
  chosen = null;
  onChoose = () => {};
  #shapes = null;
  #signature = "";
  #pathOnly = false;
  #tabStop = null;

  constructor(scroller) {
    this.scroller = scroller;
    this.root = make("ul.tree", { role: "tree", "aria-label": "Behaviour tree" });
    scroller.append(this.root);
    this.zoomBy = mountZoom(scroller, this.root);
    this.root.onclick = ({ target }) => {
      const node = this.nodes[target.closest(".node")?.dataset.index];
      if (node && target.closest(".fold")) this.#fold(node, !node.folded);
      else if (node) this.choose(node === this.chosen ? null : node);
    };
    this.root.onkeydown = (event) => this.#walk(event);
  }

  /** Builds the boxes, unless the tree is the one that is already drawn. */
  setShapes(shapes) {
    if (shapes === this.#shapes) return;
    this.#shapes = shapes;
    const signature = JSON.stringify(shapes);
    if (signature === this.#signature) return;
    [this.#signature, this.nodes, this.chosen, this.#tabStop] = [signature, [], null, null];
    shapes.forEach((shape, index) => {
      // Parents come first, so a node with children is followed by the first of them.
      this.nodes.push(this.#build(shape, index, shapes[index + 1]?.parent === index));
    });
    this.root.replaceChildren(...this.nodes.slice(0, 1).map((node) => node.item));
    if (shapes.length) this.#moveTabStop(this.nodes[0]);
    this.setStates({});
  }

  /** Touches only the nodes whose state is a new object. */
  setStates(states) {
    this.nodes.forEach((node, index) => {
      const state = states[index] ?? IDLE;
      if (state === node.state) return;
      if (state.status !== node.state?.status) {
        node.item.dataset.status = node.box.dataset.status = state.status;
        setText(node.sign, STATUS_SIGNS[state.status]);
        node.sign.setAttribute("aria-label", state.status.toLowerCase());
        if (this.#pathOnly) this.#fold(node, state.status !== "RUNNING" && index > 0);
      }
      node.state = state;
      const ports = portsOf(node.shape, state)
        .map(([name, value]) => `${name}=${value}`)
        .join("  ");
      const said = state.reason.replace(WHERE_IT_FAILED, "") || state.feedback;
      setText(node.said, node.ports ? said : said || ports);
      if (node.ports) setText(node.ports, ports);
    });
  }

  setPathOnly(pathOnly) {
    this.#pathOnly = pathOnly;
    for (const node of this.nodes.slice(1))
      this.#fold(node, pathOnly && node.state.status !== "RUNNING");
  }

  /** Where the tree is running, or where it failed, or else its root. */
  get active() {
    const [root] = this.nodes;
    const status = root?.state.status;
    if (status !== "RUNNING" && status !== "FAILURE") return root;
    return this.nodes.findLast((node) => node.state.status === status);
  }

  choose(node) {
    this.chosen?.box.removeAttribute("aria-selected");
    this.chosen = node;
    if (node) {
      node.box.setAttribute("aria-selected", true);
      this.#moveTabStop(node);
    }
    this.onChoose(node);
  }

  /** Scrolls to a node, or to the fold that hides it, unless it is well in view. */
  reveal(node) {
    const box = this.#standIn(node).box.getBoundingClientRect();
    const view = this.scroller.getBoundingClientRect();
    const margin = Math.min(60, view.height / 5);
    if (box.top < view.top + margin || box.bottom > view.bottom - margin) {
      this.scroller.scrollTop += box.top + box.height / 2 - view.top - view.height * 0.6;
    }
    if (box.left < view.left || box.right > view.right) {
      this.scroller.scrollLeft += Math.min(box.left - view.left - 8, box.right - view.right + 20);
    }
  }

  #build(shape, index, hasChildren) {
    const node = { shape, parent: this.nodes[shape.parent], folded: false };
    node.sign = make("span.sign", { role: "img" });
    node.said = make("span.said");
    const properties = {
      role: "treeitem",
      tabIndex: -1,
      "data-index": index,
      "data-category": shape.category,
    };
    node.box = make("div.node", properties, node.sign, make("b.name", {}, shape.name), node.said);
    node.depth = (node.parent?.depth ?? 0) + 1;
    node.box.setAttribute("aria-level", node.depth);
    node.item = make("li", { role: "none" }, node.box);
    if (hasChildren) {
      node.branches = node.item.appendChild(make("ul", { role: "group" }));
      node.box.append(make("span.fold", { "aria-hidden": true }));
      node.box.setAttribute("aria-expanded", true);
    } else if (Object.keys(shape.attributes).length) {
      node.ports = node.box.appendChild(make("span.ports"));
      node.box.classList.add("tall");
    }
    node.parent?.branches.append(node.item);
    return node;
  }

  #fold(node, folded) {
    if (!node.branches || node.folded === folded) return;
    node.folded = node.branches.hidden = folded;
    setAttribute(node.box, "aria-expanded", !folded);
    this.#moveTabStop(this.#standIn(this.#tabStop));
  }

  #standIn(node) {
    let shown = node;
    for (let above = node.parent; above; above = above.parent) if (above.folded) shown = above;
    return shown;
  }

  #moveTabStop(node) {
    if (node === this.#tabStop) return;
    if (this.#tabStop) this.#tabStop.box.tabIndex = -1;
    node.box.tabIndex = 0;
    this.#tabStop = node;
  }

  #walk(event) {
    const node = this.nodes[event.target.dataset.index];
    const shown = this.nodes.filter((each) => this.#standIn(each) === each);
    const at = shown.indexOf(node);
    const go = (next) => {
      if (!next) return;
      this.choose(next);
      next.box.focus();
    };
    const action = {
      ArrowUp: () => go(shown[at - 1]),
      ArrowDown: () => go(shown[at + 1]),
      ArrowLeft: () => (node.branches && !node.folded ? this.#fold(node, true) : go(node.parent)),
      ArrowRight: () =>
        node.folded ? this.#fold(node, false) : go(node.branches && shown[at + 1]),
      Home: () => go(shown[0]),
      End: () => go(shown.at(-1)),
      Enter: () => go(node),
      Escape: () => this.choose(null),
    }[event.key];
    if (!node || !action) return;
    event.preventDefault();
    action();
  }
}
