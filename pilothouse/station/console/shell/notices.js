// Banners that stay while something is so, and toasts that answer a press. Neither is ever modal,
// as a dialog would stand between the operator and the e-stop.

import { button, byId, make, setText } from "../core/dom.js";

const SECONDS_SHOWN = { good: 4, bad: 15 };
let timer;

/** With no text, it is hidden. */
export function banner(id, text) {
  const element = byId(id);
  if (element.hidden !== !text) element.hidden = !text;
  if (text) setText(element.querySelector("span"), text);
}

export function toast(text, mood = "good") {
  const clear = () => byId("toast").replaceChildren();
  const said = make("span", {}, `${mood === "good" ? "✓" : "✕"} ${text}`);
  byId("toast").replaceChildren(make(`div.${mood}`, {}, said, button("Close", clear)));
  clearTimeout(timer);
  timer = setTimeout(clear, SECONDS_SHOWN[mood] * 1000);
}

export function toastFailure(what, error) {
  toast(`${what} ${error.status ? "refused" : "not confirmed"}: ${error.message}`, "bad");
}
