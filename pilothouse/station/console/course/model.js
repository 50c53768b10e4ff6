// The course that is being edited, with undo. Fields that the editor does not know pass through.

import { readDraft, writeDraft } from "../editors/drafts.js";

const MOST_UNDOS = 100;
// A task's fields whose words are not objects' ids, though an id may be spelt the same.
const NOT_IDS = ["task", "settings", "color", "colors", "shape", "sequence", "order", "washed_out"];

const PLACARD = { heading_deg: 0, color: "red", shape: "circle" };
const AFLOAT = { color: "red" };
export const NEW_FIELDS = {
  marker: AFLOAT,
  ball: { color: "black" },
  totem: AFLOAT,
  light_tower: {},
  post: {},
  vessel: {},
  target: {},
  animal: {},
  dock: {
    heading_deg: 0,
    outline: [
      [-1, -5],
      [-1, 5],
      [1, 5],
      [1, -5],
    ],
  },
  placard: PLACARD,
  pinger: {},
  ring: {},
  seabed_shape: { shape: "circle" },
  segment: {},
};

export class CourseModel {
  course = null;
  // `{part: "objects" | "fence" | "tasks", index}` or `{part: "start"}`.
  chosen = null;
  unsaved = false;
  #committed = null;
  #undos = [];

  constructor(changed) {
    this.changed = changed;
    const draft = readDraft("course");
    if (draft) [this.course, this.unsaved, this.#committed] = [draft, true, JSON.stringify(draft)];
  }

  get canUndo() {
    return this.#undos.length > 0;
  }

  load(course) {
    const { format, origin, ...rest } = course;
    this.course = { format, origin, start: { north: 0, east: 0 }, objects: [], tasks: [], ...rest };
    this.chosen = null;
    this.commit({ unsaved: false });
  }

  /** Call it after changing `course`. */
  commit({ unsaved = true } = {}) {
    const text = JSON.stringify(this.course);
    if (text === this.#committed) return;
    if (this.#committed) this.#undos = [...this.#undos, this.#committed].slice(-MOST_UNDOS);
    this.#committed = text;
    this.setUnsaved(unsaved);
  }

  setUnsaved(unsaved) {
    this.unsaved = unsaved;
    writeDraft("course", unsaved ? this.course : null);
    this.changed();
  }

  undo() {
    if (!this.canUndo) return;
    this.#committed = this.#undos.pop();
    [this.course, this.chosen] = [JSON.parse(this.#committed), null];
    this.setUnsaved(true);
  }

  add(part, item, index = this.course[part].length) {
    this.course[part].splice(index, 0, item);
    this.chosen = { part, index };
    this.commit();
  }

  place(kind, [north, east]) {
    const used = new Set(this.course.objects.map((object) => String(object.id).toLowerCase()));
    let number = 1;
    while (used.has(`${kind}${number}`)) number++;
    this.add("objects", {
      id: `${kind}${number}`,
      kind,
      north,
      east,
      ...structuredClone(NEW_FIELDS[kind]),
    });
  }

  get canDelete() {
    const part = this.chosen?.part;
    return (
      part === "objects" || part === "tasks" || (part === "fence" && this.course.fence.length > 3)
    );
  }

  deleteChosen() {
    if (!this.canDelete) return;
    this.course[this.chosen.part].splice(this.chosen.index, 1);
    this.chosen = null;
    this.commit();
  }

  /** Tasks keep hold of an object whose id changes. */
  followRename(from, to) {
    const renamed = (value) => {
      if (Array.isArray(value)) return value.map(renamed);
      if (!value || typeof value !== "object") return value === from ? to : value;
      return Object.fromEntries(
        Object.entries(value).map(([name, each]) => [
          name,
          NOT_IDS.includes(name) ? each : renamed(each),
        ]),
      );
    };
    this.course.tasks = renamed(this.course.tasks);
  }

  /** With a line for each object and task, so that `parts` can say what a fault's line is about. */
  toFile() {
    const [lines, parts] = [[], []];
    for (const [part, value] of Object.entries(this.course)) {
      const listed = (part === "objects" || part === "tasks") && value.length;
      parts[lines.push(`${JSON.stringify(part)}: ${listed ? "" : JSON.stringify(value)}`)] = {
        part,
      };
      if (listed)
        value.forEach(
          (item, index) => (parts[lines.push(`  - ${JSON.stringify(item)}`)] = { part, index }),
        );
    }
    return { text: `${lines.join("\n")}\n`, parts };
  }
}
