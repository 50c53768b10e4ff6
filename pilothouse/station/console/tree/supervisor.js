// Lights the supervisor's state in its diagram.

import { byId, setAttribute, setText } from "../core/dom.js";
import { watch } from "../core/store.js";

export function mountSupervisor() {
  const diagram = byId("machine");
  const states = diagram.querySelectorAll("[data-state]");
  watch(diagram, ["status"], ({ status }) => {
    const path = status.state.split(".");
    for (const state of states)
      state.classList.toggle("current", path.includes(state.dataset.state));
    setAttribute(diagram, "aria-label", `The supervisor is in ${status.state}`);
    setText(byId("reason"), status.reason || "waiting for the operator");
    setText(byId("hazard"), status.hazard ? `⚠ ${status.hazard}` : "no hazard");
    byId("hazard").classList.toggle("bad", Boolean(status.hazard));
  });
}
