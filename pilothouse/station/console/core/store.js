// What the page knows, and which parts of it are due to be drawn again.

export const store = {
  run: null,
  linked: false,
  live: {},
  // The sections at an earlier time, while the operator is looking back.
  past: null,
  samples: [],
  events: [],
  get shown() {
    return this.past ?? this.live;
  },
  get time() {
    return this.shown.status.sim_seconds;
  },
};

const listeners = new EventTarget();
export const emit = (name, detail) => listeners.dispatchEvent(new CustomEvent(name, { detail }));
export const on = (name, heard) => listeners.addEventListener(name, (event) => heard(event.detail));

const watchers = [];
let frameAsked = false;

/**
 * Calls `render(sections)` at most once a frame, after one of `topics` has changed, and only while
 * `element` is in view. The topic "live" fires even in the past. It returns a way to ask for a call.
 */
export function watch(element, topics, render) {
  const watcher = { element, topics, render, due: true };
  watchers.push(watcher);
  return () => {
    watcher.due = true;
    drawSoon();
  };
}

export function touch(topics) {
  for (const watcher of watchers)
    watcher.due ||= watcher.topics.some((each) => topics.includes(each));
  drawSoon();
}

export function drawSoon() {
  if (frameAsked) return;
  frameAsked = true;
  requestAnimationFrame(() => {
    frameAsked = false;
    if (!store.live.status) return;
    for (const watcher of watchers) {
      if (!watcher.due || watcher.element.closest("[hidden]")) continue;
      watcher.due = false;
      try {
        watcher.render(store.shown);
      } catch (error) {
        // One broken panel must not freeze the others.
        reportError(error);
      }
    }
  });
}

export function showPast(sections) {
  store.past = sections;
  for (const watcher of watchers) watcher.due = true;
  emit("time shifted");
  drawSoon();
}

export function applyChanges(changed, dropped, full) {
  if (full) store.live = {};
  for (const [name, entries] of Object.entries(changed)) {
    // With no prototype, a fact may be called `__proto__`.
    Object.assign((store.live[name] ??= Object.create(null)), entries);
  }
  for (const [name, keys] of Object.entries(dropped)) {
    for (const key of keys) delete store.live[name][key];
  }
  touch(store.past ? ["live"] : ["live", ...Object.keys(changed), ...Object.keys(dropped)]);
}
