// The buttons that any drawn tree has.

import { button, onToggle } from "../core/dom.js";

export function treeButtons(drawing, changed = () => {}) {
  const sideways = button("Wide", null, {
    "aria-pressed": false,
    title: "Draw it from left to right",
  });
  onToggle(sideways, (pressed) => {
    drawing.root.classList.toggle("wide", pressed);
    changed();
  });
  const zoom = (label, name, factor) =>
    button(label, () => (drawing.zoomBy(factor), changed()), { "aria-label": name });
  return [sideways, zoom("−", "Zoom out", 0.8), zoom("+", "Zoom in", 1.25)];
}
