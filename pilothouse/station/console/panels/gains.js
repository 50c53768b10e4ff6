// Tunes the control loops.

import { button, byId, keyedRows, make, setText } from "../core/dom.js";
import { watch } from "../core/store.js";
import { override } from "../shell/commands.js";

export function mountGains() {
  const showRows = keyedRows(byId("gains"), (name) => {
    const now = make("output");
    const input = make("input", {
      type: "number",
      min: 0.5,
      max: 1.5,
      step: "any",
      required: true,
      "aria-label": `New ${name} gain`,
    });
    const set = button("Set", null, {
      type: "submit",
      className: "live-only",
      "aria-label": `Set the ${name} gain`,
    });
    const element = make("form.gain", {}, make("b", {}, name), now, input, set);
    element.onsubmit = async (event) => {
      event.preventDefault();
      if (await override(`The ${name} gain`, { kind: "gain", name, value: input.valueAsNumber }))
        input.value = "";
    };
    return { element, update: (gain) => setText(now, `× ${gain.toFixed(2)}`) };
  });
  watch(byId("gains"), ["gains"], ({ gains }) => showRows(Object.entries(gains)));
}
