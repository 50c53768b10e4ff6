// Edits, kept in the browser so that a reload does not lose them.

const PREFIX = "pilothouse draft ";
const held = new Map();
const unstored = new Set();

export function readDraft(key) {
  if (!held.has(key)) {
    try {
      held.set(key, JSON.parse(localStorage.getItem(PREFIX + key)));
    } catch {
      held.set(key, null);
    }
  }
  return held.get(key);
}

/** Null forgets it. */
export function writeDraft(key, draft) {
  held.set(key, draft);
  try {
    if (draft) localStorage.setItem(PREFIX + key, JSON.stringify(draft));
    else localStorage.removeItem(PREFIX + key);
    unstored.delete(key);
  } catch {
    if (draft) unstored.add(key);
    else unstored.delete(key);
  }
}

// Another window has overwritten the stored copy, so ours is now only in this page.
addEventListener("storage", ({ key }) => {
  const own = key?.startsWith(PREFIX) && key.slice(PREFIX.length);
  if (held.get(own)) unstored.add(own);
});
addEventListener("beforeunload", (event) => unstored.size && event.preventDefault());
