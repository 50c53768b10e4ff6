// The event log, newest first. An event's time takes the page back to it.

import { button, byId, isPressed, keyedRows, make, onToggle } from "../core/dom.js";
import { upToNow } from "../core/history.js";
import { store, watch } from "../core/store.js";
import { clock } from "../core/words.js";
import { lookBackTo } from "../shell/timeline.js";

const PAGE = 200;

export function mountLog() {
  let most = PAGE;
  const showRows = keyedRows(byId("log"), (_, { time, source, text, warning }) => {
    const when = button(clock(time), () => lookBackTo(time), {
      className: "plain",
      title: "Look back to this time",
    });
    const what = make("span", {}, make("b", {}, warning ? `⚠ ${source}` : source), " ", text);
    return { element: make(warning ? "li.bad" : "li", {}, when, what) };
  });

  const render = watch(byId("log"), ["events"], () => {
    const [sought, warningsOnly] = [
      byId("log-filter").value.toLowerCase(),
      isPressed(byId("log-warnings")),
    ];
    const events = upToNow(store.events).filter(
      ({ source, text, warning }) =>
        (warning || !warningsOnly) && `${source} ${text}`.toLowerCase().includes(sought),
    );
    showRows(
      events
        .slice(-most)
        .reverse()
        .map((event) => [`${store.run} ${event.number}`, event]),
    );
    byId("log-more").hidden = events.length <= most;
  });
  byId("log-filter").oninput = render;
  onToggle(byId("log-warnings"), render);
  byId("log-more").onclick = () => {
    most += PAGE;
    render();
  };
}
