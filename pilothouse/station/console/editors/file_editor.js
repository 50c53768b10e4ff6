// Edits a file that the boat holds: checks it while it is typed, applies it and downloads it.

import { get, oneAtATime, post, request } from "../core/api.js";
import { button, byId, download, make, onFileOpened, setText } from "../core/dom.js";
import { on } from "../core/store.js";
import { counted } from "../core/words.js";
import { toast, toastFailure } from "../shell/notices.js";
import { CodeBox } from "./code_box.js";
import { readDraft, writeDraft } from "./drafts.js";

const MILLISECONDS_TO_CHECK = 400;

export class FileEditor {
  onVerdict = () => {};
  // By API path: the file's `name`, the boat's text as `base`, and any text `discarded`.
  #files = new Map();
  #file = null;
  #timer = null;

  constructor(panel, language, label) {
    panel.append(byId("file-editor").content.cloneNode(true));
    this.panel = panel;
    this.part = (name) => panel.querySelector(`[data-part=${name}]`);
    this.box = new CodeBox(this.part("code"), language, label, (text) => this.#edit(text));
    this.part("apply").onclick = () => this.#apply();
    this.part("download").onclick = () => download(this.#file.name, this.#text);
    this.part("revert").onclick = () => this.#replace(this.#file.base);
    this.part("restore").onclick = () => this.#replace(this.#file.discarded);
    onFileOpened(this.part("open"), (text) => this.#replace(text));
    for (const name of ["connected", "files changed", "tab"])
      on(name, () => panel.hidden || this.#load());
    this.#show();
  }

  open(path, name) {
    if (this.#file?.path === path) return;
    if (!this.#files.has(path)) this.#files.set(path, { path, name, base: null, discarded: null });
    this.#file = this.#files.get(path);
    this.#showVerdict(null, "Loading…");
    this.#show();
    if (!this.panel.hidden) this.#load();
  }

  get #text() {
    return this.#file && (readDraft(this.#file.path)?.text ?? this.#file.base);
  }

  #load = oneAtATime(async () => {
    const file = this.#file;
    if (!file) return;
    try {
      const answer = await get(file.path);
      file.base = answer.text.replace(/\r\n?/g, "\n");
      file.name = answer.file ?? file.name;
      this.#show();
      this.#check();
    } catch (error) {
      if (file === this.#file) this.#showVerdict(null, `Not loaded: ${error.message}`);
    }
  });

  #check = oneAtATime(async () => {
    const [file, text] = [this.#file, this.#text];
    if (text === null) return;
    const isCurrent = () => file === this.#file && text === this.#text;
    try {
      const verdict = await post(`${file.path}/check`, { text }, { seconds: 30 });
      if (isCurrent()) this.#showVerdict(verdict);
    } catch (error) {
      if (isCurrent()) this.#showVerdict(null, `Not checked: ${error.message}`);
    }
  });

  #edit(text) {
    const { path, base } = this.#file;
    const draft = readDraft(path);
    const from = !draft || draft.text === base ? base : draft.from;
    writeDraft(path, text === base ? null : { text, from });
    this.#show();
    setText(this.part("verdict"), "Checking…");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.#check, MILLISECONDS_TO_CHECK);
  }

  /** What it displaces can be brought back. */
  #replace(text) {
    if (this.#text !== this.#file.base) this.#file.discarded = this.#text;
    else if (text === this.#file.discarded) this.#file.discarded = null;
    this.#edit(text.replace(/\r\n?/g, "\n"));
  }

  async #apply() {
    const [file, text] = [this.#file, this.#text];
    try {
      await request("PUT", file.path, { body: { text }, seconds: 40 });
      // The draft stays, as the boat forgets an upload when it is restarted.
      file.base = text;
      const draft = readDraft(file.path);
      if (draft) writeDraft(file.path, { text: draft.text, from: text });
      toast(`${file.name} is applied.`);
    } catch (error) {
      toastFailure(file.name, error);
    }
    this.#show();
  }

  #show() {
    const [file, text] = [this.#file, this.#text];
    const edited = text !== null && text !== file.base;
    this.box.text = text ?? "";
    this.box.area.readOnly = text === null;
    for (const name of ["apply", "download", "open"]) this.part(name).disabled = text === null;
    this.part("revert").disabled = !edited || file.base === null;
    this.part("restore").hidden = typeof file?.discarded !== "string";
    const overtaken = edited && file.base !== null && readDraft(file.path).from !== file.base;
    const state = edited
      ? `● Edited, not applied${overtaken ? "; the boat's copy has changed since" : ""}`
      : "Same as on the boat";
    setText(this.part("state"), text === null ? "" : state);
    this.part("state").classList.toggle("edited", edited);
  }

  #showVerdict(verdict, instead) {
    const kinded = (kind) => (verdict?.[`${kind}s`] ?? []).map((fault) => ({ ...fault, kind }));
    const [errors, warnings] = [kinded("error"), kinded("warning")];
    // A tree's fault may be in a file that it includes.
    const isOwn = (fault) => !verdict.nodes || !fault.file || fault.file === this.#file.name;
    this.box.mark([...warnings, ...errors].filter((fault) => fault.line && isOwn(fault)));
    const rows = [...errors, ...warnings].map((fault) => {
      const where = isOwn(fault)
        ? fault.line && `line ${fault.line}`
        : [fault.file, fault.line].filter(Boolean).join(":");
      const words = `${fault.kind === "error" ? "✕" : "⚠"} ${where ? `${where}: ` : ""}${fault.cause}`;
      const go = () => fault.line && isOwn(fault) && this.box.goTo(fault.line);
      return make(`li.${fault.kind}`, {}, button(words, go, { className: "plain" }));
    });
    this.part("faults").replaceChildren(...rows);
    const found = errors.length ? `✕ ${counted(errors.length, "error")}` : "✓ No errors";
    setText(
      this.part("verdict"),
      instead ?? found + (warnings.length ? `, ${counted(warnings.length, "warning")}` : ""),
    );
    this.onVerdict(verdict, this.#file);
  }
}
