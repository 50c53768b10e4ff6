// Takes the whole page back through the run.

import { get, oneAtATime } from "../core/api.js";
import { byId, keyedRows, make, setAttribute, setText } from "../core/dom.js";
import { on, showPast, store, watch } from "../core/store.js";
import { clock } from "../core/words.js";
import { banner, toast } from "./notices.js";

const STEP_SECONDS = 5;
const MOST_MARKS = 200;
let wanted = null;

const fetchPast = oneAtATime(async () => {
  if (wanted === null) return;
  try {
    const sections = await get(`past?time=${wanted}`);
    if (wanted !== null) showPast(sections);
  } catch (error) {
    wanted = store.past ? store.time : null;
    toast(`The past could not be fetched: ${error.message}`, "bad");
  }
});

export function lookBackTo(seconds) {
  wanted = Math.max(0, Math.min(seconds, store.live.status.sim_seconds));
  fetchPast();
}

function backToLive() {
  wanted = null;
  showPast(null);
}

export function mountTimeline() {
  const slider = byId("scrubber");
  let held = false;
  slider.oninput = () => store.live.status && lookBackTo(slider.valueAsNumber);
  slider.onpointerdown = () => (held = true);
  for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => (held = false));
  byId("earlier").onclick = () =>
    store.live.status && lookBackTo((wanted ?? store.time) - STEP_SECONDS);
  byId("later").onclick = () => wanted !== null && lookBackTo(wanted + STEP_SECONDS);
  byId("go-live").onclick = byId("leave-past").onclick = backToLive;
  on("restarted", backToLive);

  watch(slider, ["live"], () => {
    const { sim_seconds: latest, state } = store.live.status;
    const time = clock(store.time);
    // The scale must not slide under a finger.
    if (!held) {
      setAttribute(slider, "max", Math.floor(latest));
      slider.value = wanted ?? latest;
      byId("marks").style.setProperty("--span", Math.max(1, Math.floor(latest)));
    }
    setAttribute(slider, "aria-valuetext", time);
    setText(byId("shown-time"), store.past ? `${time} of ${clock(latest)}` : time);
    setText(byId("go-live"), store.past ? "Go live" : store.linked ? "● Live" : "Stale");
    document.body.classList.toggle("past", Boolean(store.past));
    const ago = clock(latest - store.time);
    banner(
      "past-notice",
      store.past && `◄◄ THE PAST: ${time}, ${ago} ago. The boat is now ${state}.`,
    );
  });
  on("link", (trouble) => trouble && !store.past && setText(byId("go-live"), "Stale"));

  const showMarks = keyedRows(byId("marks"), (_, event) => {
    const element = make(event.warning ? "i.warning" : "i", {}, event.warning ? "▲" : "▮");
    element.style.setProperty("--at", event.time);
    return { element };
  });
  watch(slider, ["events"], () => {
    const marked = store.events.filter((event) => event.warning || event.text === "started");
    showMarks(marked.slice(-MOST_MARKS).map((event) => [`${store.run} ${event.number}`, event]));
  });
}
