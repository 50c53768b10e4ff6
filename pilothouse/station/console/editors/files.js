// The editors of the tasks' trees and of the mission.

import { treePath } from "../core/api.js";
import { byId, setOptions, setText } from "../core/dom.js";
import { emit, on, store, watch } from "../core/store.js";
import { counted } from "../core/words.js";
import { TreeDrawing } from "../tree/drawing.js";
import { treeButtons } from "../tree/toolbar.js";
import { FileEditor } from "./file_editor.js";

export function mountFileEditors() {
  mountTreeEditor();
  const mission = new FileEditor(byId("mission-editor"), "yaml", "The mission's YAML");
  mission.part("title").append(byId("mission-title"));
  mission.open("files/mission", "mission.yaml");
  // By the log, so that another operator's upload is noticed too.
  on(
    "event",
    ({ source, text }) =>
      source === "operator" && text.startsWith("gives ") && emit("files changed"),
  );
}

function mountTreeEditor() {
  const editor = new FileEditor(byId("tree-editor"), "xml", "The tree's XML");
  const preview = new TreeDrawing(byId("preview"));
  const chooser = byId("edited-task");
  let previewed = null;
  editor.part("title").append(chooser);
  byId("preview-note").after(...treeButtons(preview));

  const open = () => chooser.value && editor.open(treePath(chooser.value), `${chooser.value}.xml`);
  chooser.onchange = open;
  watch(chooser, ["live"], () => {
    const tasks = Object.values(store.live.tasks).map((row) => row.task);
    // A task that has left the mission stays while it is open, with its edits.
    setOptions(chooser, [...new Set([...tasks, chooser.value].filter(Boolean))]);
    open();
  });

  editor.onVerdict = (verdict, file) => {
    const sound = Boolean(verdict?.nodes.length);
    if (sound || file !== previewed) preview.setShapes(verdict?.nodes ?? []);
    previewed = file;
    const note = preview.nodes.length ? "as it last loaded" : "nothing to draw";
    setText(byId("preview-note"), sound ? counted(verdict.nodes.length, "node") : note);
    byId("preview").classList.toggle("outdated", !sound);
  };
  preview.onChoose = (node) => {
    if (node?.shape.file === previewed.name) editor.box.show(node.shape.line);
  };
}
