// A form for the chosen part of the course, or for the course's own fields if none is chosen.

import { byId, make } from "../core/dom.js";
import { parseFlow, toFlow } from "../core/flow.js";
import { COLORS } from "../map/symbols.js";
import { NEW_FIELDS } from "./model.js";

// Fields that are offered even while they are left out. Any other can be added by name.
const MOVING = ["path", "speed"];
const OFFERED = {
  afloat: ["color", "radius", "drift", "missing", ...MOVING],
  dock: ["heading_deg", "outline"],
  placard: ["heading_deg", "color", "shape", "legible", "holes"],
  pinger: ["depth", "frequency_khz", "ranging", ...MOVING],
  ring: ["depth"],
  seabed_shape: ["shape"],
  segment: [],
  start: ["north", "east", "heading_deg"],
  course: ["origin", "time_limit", "wind", "current", "sun_deg", "gates_first", "contact_penalty"],
};
export const TASK_FIELDS = {
  navigation_gates: ["gates"],
  scan_the_code: ["tower", "sequence"],
  entrance_gates: ["buoys", "entry", "exit", "circle"],
  obstacle_field: ["corners", "totems", "order"],
  docking: ["bays", "color", "shape"],
  detect_and_deliver: ["faces", "color", "shape"],
  ring_recovery: ["buoy", "rings"],
  pinger_search: ["pinger", "area"],
  underwater_survey: ["area", "seabed_shape", "between_breaks"],
  follow_path: ["gates"],
  scan_dock_deliver: ["tower", "sequence", "bays", "right_bay"],
  station_keeping: ["goal"],
  wayfinding: ["waypoints"],
  wildlife: ["clockwise", "anticlockwise", "avoid"],
  acoustic_perception: ["pinger"],
  acoustic_tracking: ["pinger"],
};
const CHOICES = {
  kind: Object.keys(NEW_FIELDS),
  color: ["", ...Object.keys(COLORS)],
  shape: ["", "circle", "triangle", "cruciform", "rectangle"],
};
const EXAMPLES = {
  gates: "[[r1, g1], [r2, g2]]",
  goal: "{north: 20, east: 0, heading_deg: 0}",
  waypoints: "[{north: 20, east: 0, heading_deg: 0}]",
  wind: "{speed: 5, from_deg: 90}",
  current: "{speed: 0.2, toward_deg: 90}",
  path: "[[north, east], …]",
  area: "[[north, east], …]",
};
const EDITED_ON_THE_CHART = ["format", "start", "fence", "objects", "tasks"];

export function titleOf(course, chosen) {
  const { part, index } = chosen ?? {};
  if (part === "start") return "The start";
  if (index === undefined) return "The course";
  if (part === "fence") return `Fence corner ${index + 1}`;
  return String(part === "tasks" ? course.tasks[index].task : course.objects[index].id);
}

/** The fields' names, and the thing that holds them. */
function formFor({ course, chosen }) {
  const { part, index } = chosen ?? {};
  if (part === "start") return [OFFERED.start, course.start];
  if (index === undefined) return [OFFERED.course, course];
  const holder = course[part][index];
  if (part === "fence") return [[], holder];
  if (part === "tasks") return [[...(TASK_FIELDS[holder.task] ?? []), "settings"], holder];
  return [["id", "kind", "north", "east", ...(OFFERED[holder.kind] ?? OFFERED.afloat)], holder];
}

export function mountInspector(model) {
  const form = byId("course-fields");
  let [builtFor, inputs, added] = ["", new Map(), []];

  function write(name, text) {
    const [, holder] = formFor(model);
    const value = name === "id" ? text.trim() : parseFlow(text);
    if (name === "id" && !value) return;
    if (name === "id") model.followRename(holder.id, value);
    if (name === "kind") {
      const kept = ["id", "north", "east", ...(OFFERED[value] ?? OFFERED.afloat)];
      for (const field of Object.keys(holder)) if (!kept.includes(field)) delete holder[field];
      Object.assign(holder, { kind: value, ...structuredClone(NEW_FIELDS[value]), ...holder });
    } else if (value === "" && !Array.isArray(holder)) delete holder[name];
    else holder[name] = value;
    model.commit();
  }

  function inputFor(name) {
    const input = Object.hasOwn(CHOICES, name)
      ? make("select", {}, ...CHOICES[name].map((choice) => new Option(choice, choice)))
      : make("textarea", {
          rows: 1,
          spellcheck: false,
          autocapitalize: "off",
          placeholder: EXAMPLES[name] ?? "",
        });
    const label = { 0: "north", 1: "east" }[name] ?? name;
    input.setAttribute("aria-label", label);
    const chosen = JSON.stringify(model.chosen);
    input.onchange = () => chosen === JSON.stringify(model.chosen) && write(name, input.value);
    input.onkeydown = (event) => {
      if (event.key !== "Enter" || input.tagName === "SELECT") return;
      event.preventDefault();
      input.onchange();
    };
    inputs.set(name, input);
    return make("label", {}, make("span", {}, label), input);
  }

  byId("course-add-field").onsubmit = (event) => {
    event.preventDefault();
    const name = byId("course-field-name").value.trim().toLowerCase();
    added.push(name);
    event.target.reset();
    show();
    inputs.get(name)?.focus();
  };

  let shownChoice = null;
  function show() {
    const [offered, holder] = formFor(model);
    const choice = JSON.stringify(model.chosen);
    if (choice !== shownChoice) [shownChoice, added] = [choice, []];
    const hidden = holder === model.course ? EDITED_ON_THE_CHART : ["task"];
    const names = [...new Set([...offered, ...Object.keys(holder), ...added])].filter(
      (name) => !hidden.includes(name),
    );
    if (builtFor !== choice + names) {
      [builtFor, inputs] = [choice + names, new Map()];
      form.replaceChildren(...names.map(inputFor));
    }
    for (const [name, input] of inputs) {
      // What is being typed is left alone.
      if (input === document.activeElement) continue;
      const value = holder[name] ?? "";
      input.value =
        typeof value === "string" && (name === "id" || parseFlow(value) === value)
          ? value
          : toFlow(value);
      if (input.rows) input.rows = Math.min(8, 1 + Math.floor(input.value.length / 22));
    }
    byId("course-delete").disabled = !model.canDelete;
    byId("course-add-field").hidden = Array.isArray(holder);
  }
  return show;
}
