// Health, thrusters, facts and the blackboard: tables of names and values.

import { byId, keyedRows, make, setText } from "../core/dom.js";
import { parseFlow } from "../core/flow.js";
import { watch } from "../core/store.js";
import { percent } from "../core/words.js";
import { override } from "../shell/commands.js";

/** `rowsOf(sections)` gives `[name, {cells, bad}]` for each row. */
function table(id, topics, rowsOf) {
  const showRows = keyedRows(byId(id), (name, first) => {
    const cells = first.cells.map(() => make("td"));
    const element = make("tr", {}, make("th", { scope: "row" }, name), ...cells);
    function update(row) {
      row.cells.forEach((text, at) => setText(cells[at], text));
      element.classList.toggle("bad", Boolean(row.bad));
    }
    return { element, update };
  });
  watch(byId(id), topics, (view) => showRows(rowsOf(view)));
}

export function mountReadings() {
  table("health", ["health"], ({ health }) =>
    Object.entries(health).map(([name, { ok, text }]) => [
      name,
      { cells: [`${ok ? "✓" : "✕ FAULT:"} ${text}`], bad: !ok },
    ]),
  );
  table("thrusters", ["status", "chart"], ({ status, chart }) =>
    chart.boat.thrusters.map(({ name }, at) => {
      const newtons = [status.thrust[at], status.measured_thrust[at]].map(
        (each) => `${Math.round(each)} N`,
      );
      return [name, { cells: [...newtons, `${status.thruster_angles_deg[at]}°`] }];
    }),
  );
  table("facts", ["facts"], ({ facts }) =>
    Object.entries(facts).map(([name, fact]) => [
      name,
      { cells: [fact.value, `${percent(fact.confidence)}, ${fact.source}`] },
    ]),
  );
  table("blackboard", ["blackboard"], ({ blackboard }) =>
    Object.entries(blackboard).map(([key, value]) => [key, { cells: [value] }]),
  );

  const form = byId("fact-form");
  form.onsubmit = async (event) => {
    event.preventDefault();
    const [name, value] = [byId("fact-name").value.trim(), parseFlow(byId("fact-value").value)];
    if (await override(`The fact ${name}`, { kind: "fact", name, value })) form.reset();
  };
}
