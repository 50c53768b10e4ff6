// A text area over a coloured copy of its text, which carries the line numbers and the faults.

import { make } from "../core/dom.js";

// Each group of a pattern is a kind of token, in this order.
const TOKENS = ["comment", "tag", "string"];
const PATTERNS = {
  xml: /(<!--.*?(?:-->|$))|(<\/?[\w:.?-]+|[/?]?>)|("[^"]*")/g,
  yaml: /((?:^|\s)#.*)|([\w-]+(?=:(?:\s|$)))|("[^"]*")/g,
};

export class CodeBox {
  #lines = [];

  constructor(scroller, language, label, edited) {
    this.pattern = PATTERNS[language];
    this.copy = make("div.lines", { "aria-hidden": true });
    this.area = make("textarea", {
      spellcheck: false,
      wrap: "off",
      autocapitalize: "off",
      readOnly: true,
      "aria-label": label,
    });
    this.area.setAttribute("autocorrect", "off");
    scroller.append(make("div.code", {}, this.copy, this.area));
    this.area.oninput = () => {
      this.#colour();
      edited(this.area.value);
    };
    // It scrolls itself to the caret in the moment before the copy has grown.
    this.area.onscroll = () => this.area.scrollTo(0, 0);
    this.area.onkeydown = (event) => this.#keepIndent(event);
  }

  set text(text) {
    if (this.area.value !== text) this.area.value = text;
    this.#colour();
  }

  /** `marks` are `{line, kind}`, of which a later one wins. */
  mark(marks) {
    for (const row of this.copy.querySelectorAll("[data-fault]")) delete row.dataset.fault;
    for (const { line, kind } of marks) {
      const row = this.copy.children[Math.min(line, this.#lines.length) - 1];
      if (row) row.dataset.fault = kind;
    }
  }

  goTo(line) {
    const start = this.#lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, start + (this.#lines[line - 1]?.length ?? 0));
    this.show(line);
  }

  show(line) {
    this.copy.querySelector(".shown")?.classList.remove("shown");
    const row = this.copy.children[line - 1];
    row?.classList.add("shown");
    row?.scrollIntoView({ block: "center", inline: "start" });
  }

  #colour() {
    const lines = this.area.value.split("\n");
    while (this.copy.children.length > lines.length) this.copy.lastChild.remove();
    lines.forEach((text, at) => {
      if (text === this.#lines[at]) return;
      const row = this.copy.children[at] ?? this.copy.appendChild(make("div"));
      row.replaceChildren(make("span.number", {}, String(at + 1)), ...this.#tokens(text));
    });
    this.#lines = lines;
  }

  *#tokens(text) {
    let done = 0;
    for (const match of text.matchAll(this.pattern)) {
      yield text.slice(done, match.index);
      yield make(`span.${TOKENS[match.slice(1).findIndex(Boolean)]}`, {}, match[0]);
      done = match.index + match[0].length;
    }
    yield text.slice(done);
  }

  #keepIndent(event) {
    if (event.key !== "Enter" || event.isComposing || this.area.readOnly) return;
    const before = this.area.value.slice(0, this.area.selectionStart);
    const [indent] = before.slice(before.lastIndexOf("\n") + 1).match(/^ */);
    // Unlike setting the value, this keeps the browser's undo.
    if (document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
  }
}
