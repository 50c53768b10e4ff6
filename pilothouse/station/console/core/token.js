// The station's token, kept for this browser tab and out of the address bar.

// By page, so that opening the judges' link does not displace the operator's token.
const KEY = `pilothouse token ${location.pathname}`;
let current = null;

export const token = () => current;

export function setToken(value) {
  current = value;
  try {
    sessionStorage.setItem(KEY, value);
  } catch {
    // With storage off, it lasts until the page is reloaded.
  }
}

function takeFromAddress() {
  if (!location.hash.startsWith("#token=")) return;
  // A plus in a token is a plus, and not a space.
  setToken(new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("token"));
  history.replaceState(null, "", location.pathname + location.search);
}

try {
  current = sessionStorage.getItem(KEY);
} catch {
  // As above.
}
takeFromAddress();
addEventListener("hashchange", takeFromAddress);
